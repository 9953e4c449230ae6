package dev.kedge.store.batch;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.decoded.DecodedTx;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A transaction whose keys have their ids, and whose inputs have been found.
 *
 * @param keyIds the ids of its named keys, in their order
 * @param newKeys those that it is the first to name, in the order of their ids
 * @param outputs those that it creates, without those that a matched index does not keep
 * @param inputs without those that a partial or a matched index lacks
 */
public record ResolvedTx(
        long position,
        DecodedTx decoded,
        boolean bystander,
        long[] keyIds,
        List<Bytes> newKeys,
        List<StoredOutput> outputs,
        List<Input> inputs) {
    /** An earlier output that the transaction names, and in which way. */
    public record Input(OutputRef ref, StoredOutput output, Relation relation) {
        public boolean isSpent() {
            return relation == Relation.INPUT;
        }
    }

    public Transaction tx() {
        return decoded.tx();
    }

    /** The fee is null if it follows from an input that the index lacks. */
    public @Nullable BigInteger fee() {
        BigInteger stated = tx().fee(null);
        if (stated != null) {
            return stated;
        }
        BigInteger consumed = BigInteger.ZERO;
        int found = 0;
        for (Input input : inputs) {
            if (input.isSpent()) {
                consumed = consumed.add(input.output().lovelace());
                found++;
            }
        }
        return tx().fee(found == tx().consumes().size() ? consumed : null);
    }
}
