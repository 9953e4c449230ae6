package dev.kedge.cardano.tx;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborReader;
import java.util.Comparator;

/** An output, named by the transaction that created it. */
public record OutputRef(Hash tx, int index) {
    public static final Comparator<OutputRef> LEDGER_ORDER =
            Comparator.comparing(OutputRef::tx).thenComparing(OutputRef::index);

    public static OutputRef read(CborReader in) {
        return Hashes.outputRef(in);
    }

    @Override
    public String toString() {
        return tx + "#" + index;
    }
}
