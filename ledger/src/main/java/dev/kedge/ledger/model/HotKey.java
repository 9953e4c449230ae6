package dev.kedge.ledger.model;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.Anchor;
import org.jspecify.annotations.Nullable;

/**
 * The last word of a committee member, or of a candidate for it.
 *
 * @param credential that votes for it; null once it has resigned
 * @param anchor of its resignation
 */
public record HotKey(
        @Nullable Credential credential, @Nullable Anchor anchor) {
    public static HotKey read(CborReader in) {
        return new HotKey(Fields.orNull(in, Fields::credential), Fields.orNull(in, Anchor::read));
    }

    public void write(CborWriter out) {
        Fields.orNull(out, credential, Fields::write);
        Fields.orNull(out, anchor, Fields::write);
    }
}
