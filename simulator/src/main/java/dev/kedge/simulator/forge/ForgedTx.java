package dev.kedge.simulator.forge;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.OutputRef;
import org.jspecify.annotations.Nullable;

/** A transaction in the pieces that a block keeps apart. */
public record ForgedTx(Hash hash, byte[] body, byte[] witnesses, boolean valid, byte @Nullable [] auxiliaryData) {

    public OutputRef output(int index) {
        return new OutputRef(hash, index);
    }
}
