package dev.kedge.store.outputs;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxBytes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The input by which a transaction spent an output.
 *
 * @param index its place in the ledger's order, which redeemers go by
 * @param redeemer null unless a Plutus script let it be spent
 */
public record SpendingInput(Hash tx, int index, @Nullable Span redeemer) {
    /** The input for each of these outputs that one of the transactions at these positions spent. */
    public static Map<OutputRef, SpendingInput> of(Snapshot snapshot, Set<OutputRef> outputs, List<Long> spenders) {
        Map<OutputRef, SpendingInput> found = new HashMap<>();
        TxBytes.at(snapshot, spenders).forEachRemaining(tx -> {
            List<OutputRef> inputs = tx.consumesInLedgerOrder();
            Map<Integer, Span> redeemers = tx.valid() ? tx.spendRedeemers() : Map.of();
            for (int index = 0; index < inputs.size(); index++) {
                if (outputs.contains(inputs.get(index))) {
                    Span redeemer = redeemers.get(index);
                    // A copy, or it would hold on to the whole transaction.
                    found.put(
                            inputs.get(index),
                            new SpendingInput(tx.hash(), index, redeemer == null ? null : Span.of(redeemer.copy())));
                }
            }
        });
        return found;
    }
}
