package dev.kedge.simulator.forge;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.OutputRef;
import org.jspecify.annotations.Nullable;

/** A transaction in the pieces that a block keeps apart. */
public record ForgedTx(Hash hash, byte[] body, byte[] witnesses, boolean valid, byte @Nullable [] auxiliaryData) {

    /** Encodes the transaction as it is submitted to a node. */
    public byte[] whole() {
        CborWriter out = new CborWriter().array(4).raw(body).raw(witnesses).bool(valid);
        return (auxiliaryData == null ? out.nil() : out.raw(auxiliaryData)).toBytes();
    }

    public OutputRef output(int index) {
        return new OutputRef(hash, index);
    }
}
