package dev.kedge.api.kupo;

import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.kedge.api.http.QueryString;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.Problem;
import dev.kedge.query.scan.Range;
import dev.kedge.store.history.History;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxBytes;
import dev.kedge.store.transactions.TxRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code /metadata}: the auxiliary data of a block's transactions. */
final class BlockMetadata {
    private static final int TRANSACTIONS_AT_ONCE = 100;

    /** Its schema is JSON already, since it can nest deeper than the JSON library goes. */
    record AuxiliaryData(
            String hash, String raw, @JsonRawValue String schema) {}

    private BlockMetadata() {}

    /** Like Kupo, it takes the next block if the slot has none, and names the block in a header. */
    static Object answer(KupoCall call) {
        long slot = call.slotArgument();
        QueryString parameters = QueryString.of(call.request());
        if (Stream.of("policy_id", "asset_name", "output_index").anyMatch(parameters::has)) {
            throw Problem.invalid("Metadata can be filtered by `transaction_id` alone. Leave the other filters out.");
        }
        List<Hash> only = MatchFilters.transactionId(parameters).stream().toList();
        return call.asOfTip((snapshot, tip) -> {
            if (only.isEmpty()) {
                snapshot.coverage().requireEverything("The list of a block's transactions");
            } else {
                snapshot.coverage().requireTransactions(only);
            }
            BlockRef block = blockFrom(snapshot, slot, tip);
            List<AuxiliaryData> found = new ArrayList<>();
            List<Range> wanted = only.isEmpty() ? List.of(Range.ALL) : History.rangesOf(snapshot, only);
            new VisibleRows(snapshot)
                    .forEach(
                            TxRow.all(snapshot, wanted),
                            Range.ofSlots(block.slot(), block.slot()),
                            TRANSACTIONS_AT_ONCE,
                            rows -> TxBytes.at(
                                            snapshot,
                                            rows.stream()
                                                    .map(row -> row.key().position())
                                                    .toList())
                                    .forEachRemaining(tx -> auxiliaryData(tx).ifPresent(found::add)));
            call.request().header("X-Block-Header-Hash", block.hash().hex());
            return KupoAnswers.json(found);
        });
    }

    private static BlockRef blockFrom(Snapshot snapshot, long slot, BlockRef tip) {
        return snapshot.blocks()
                .firstBySlot(slot)
                .filter(block -> block.slot() <= tip.slot()
                        && snapshot.coverage().gapIn(Range.ofSlots(slot, slot)).isEmpty())
                .orElseThrow(() -> Problem.invalid("Slot " + slot
                        + " is outside the indexed chain. Ask for one from its first block to its tip."));
    }

    private static Optional<AuxiliaryData> auxiliaryData(Transaction tx) {
        return Optional.ofNullable(tx.auxiliaryData())
                .filter(data -> !data.reader().takeNull())
                .map(data -> new AuxiliaryData(Hash.of(data).hex(), data.hex(), TaggedMetadata.json(tx.metadata())));
    }
}
