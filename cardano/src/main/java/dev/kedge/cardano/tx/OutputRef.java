package dev.kedge.cardano.tx;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborReader;

/** An output, named by the transaction that created it. */
public record OutputRef(Hash tx, int index) {
    public static OutputRef read(CborReader in) {
        return Hashes.outputRef(in);
    }

    @Override
    public String toString() {
        return tx + "#" + index;
    }
}
