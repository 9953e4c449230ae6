package dev.kedge.ledger.model;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.Comparator;

/** An account that is promised an instant reward from one of the two pots. */
public record InstantPayee(boolean fromTreasury, Credential account) {
    public static final Comparator<InstantPayee> ORDER =
            Comparator.comparing(InstantPayee::fromTreasury).thenComparing(InstantPayee::account);

    public static InstantPayee read(CborReader in) {
        return new InstantPayee(in.bool(), Fields.credential(in));
    }

    public void write(CborWriter out) {
        out.bool(fromTreasury).bytes(account);
    }
}
