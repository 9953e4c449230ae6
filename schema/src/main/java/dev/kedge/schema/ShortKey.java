package dev.kedge.schema;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.ActionId;
import java.nio.ByteBuffer;

/** A number to index something by that has no id. Two things can share one, so readers check what they find. */
public final class ShortKey {
    private ShortKey() {}

    /** The database's function short_key says the same. */
    public static long of(Credential credential) {
        return ByteBuffer.wrap(credential.hash()).getLong();
    }

    /** What holding_output lists a reference script under. It is negative, so it is never the id of an asset or a policy. */
    public static long ofHeld(Credential script) {
        return of(script) | Long.MIN_VALUE;
    }

    public static long of(ActionId action) {
        return ByteBuffer.wrap(action.tx().bytes()).getLong() ^ action.index();
    }
}
