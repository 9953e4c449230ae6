package dev.kedge.cardano.tx;

import dev.kedge.cardano.Hash;

/** An output, named by the transaction that created it. */
public record OutputRef(Hash tx, int index) {
    @Override
    public String toString() {
        return tx + "#" + index;
    }
}
