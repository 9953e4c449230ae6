package dev.kedge.store.batch;

import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.decoded.DecodedTx;

/**
 * A transaction at its position on the chain.
 *
 * @param bystander whether a matched index keeps it for its pools' and DReps' certificates alone
 */
public record PlacedTx(long position, DecodedTx decoded, boolean bystander) {
    public Transaction tx() {
        return decoded.tx();
    }
}
