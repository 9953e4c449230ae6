package dev.kedge.api.node;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.outputs.Spenders;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxPositions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The index's own word on a rejected transaction, for a node that gives no reason that can be read. */
final class SpentInputs {
    private static final int MOST_NAMED = 5;

    private SpentInputs() {}

    /** A sentence with a space before it; nothing if no input is known to be spent, or the index cannot tell now. */
    static String inWords(Snapshots snapshots, Ticket ticket, PostedTransaction posted) {
        try {
            List<OutputRef> inputs = posted.inputs();
            List<OutputRef> spent = snapshots.read(ticket, snapshot -> among(inputs, snapshot));
            return spent.isEmpty()
                    ? ""
                    : " By the index, these inputs are spent already: "
                            + spent.stream()
                                    .limit(MOST_NAMED)
                                    .map(OutputRef::toString)
                                    .collect(Collectors.joining(", "))
                            + ".";
        } catch (CborException | Problem cannotTell) {
            return "";
        }
    }

    private static List<OutputRef> among(List<OutputRef> inputs, Snapshot snapshot) {
        snapshot.coverage().requireNothing();
        Map<Hash, Long> creators =
                TxPositions.of(snapshot, inputs.stream().map(OutputRef::tx).collect(Collectors.toSet()));
        Set<RowKey> spent =
                Spenders.of(snapshot, List.copyOf(creators.values())).keySet();
        return inputs.stream()
                .filter(input -> creators.containsKey(input.tx())
                        && spent.contains(new RowKey(creators.get(input.tx()), input.index())))
                .toList();
    }
}
