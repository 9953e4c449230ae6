package dev.kedge.api.items;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.ledger.model.Pots;
import dev.kedge.store.blocks.EpochTotals;
import dev.kedge.store.ledger.EpochRow;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

@Doc("An epoch, from Shelley on. Its totals count the blocks up to the one that the answer is as of.")
public record EpochItem(
        long epoch,
        @Doc("From shelley to conway.") String era,
        @Doc("ISO 8601, in UTC.") String start,
        @Doc("When the next one starts.") String end,
        long blocks,
        long transactions,
        @Doc("What its transactions paid.") @Quantity String fees,

        @Doc("The lovelace in the outputs that it created.") @Quantity
        String output,

        @Doc("Null in the ledger's first epoch, for which no snapshot was taken.") @Nullable @Quantity
        String activeStake,

        @Doc("In hex. Null where an upgraded index lacks a part of an earlier header.") @Nullable
        String nonce,

        @Doc("As on entering it.") PotsView pots,

        @Doc("The first block of this epoch or a later one, or genesis for an epoch that starts there.")
        BlockReference block) {
    @Doc("Where all lovelace is.")
    public record PotsView(
            @Quantity String treasury,
            @Quantity String reserves,
            @Quantity String fees,
            @Quantity String deposits,
            @Quantity String utxo,
            @Doc("In the reward accounts.") @Quantity String rewards) {
        static PotsView of(Pots pots) {
            return new PotsView(
                    Long.toString(pots.treasury()),
                    Long.toString(pots.reserves()),
                    Long.toString(pots.fees()),
                    Long.toString(pots.deposits()),
                    Long.toString(pots.utxo()),
                    Long.toString(pots.rewards()));
        }
    }

    /** The rows must be as of one block. */
    public static List<EpochItem> of(Snapshot snapshot, List<EpochRow> rows) {
        if (rows.isEmpty()) {
            return List.of();
        }
        LedgerAt ledger = rows.get(0).ledger();
        List<Long> epochs = rows.stream().map(EpochRow::epoch).toList();
        Map<Long, EpochTotals> totals = EpochTotals.of(snapshot, epochs, ledger.until());
        Map<Long, Hash> nonces = ledger.nonces(epochs);
        Timeline timeline = snapshot.network().timeline();
        return RowBlocks.withEach(snapshot, rows, (row, block) -> {
            EpochTotals sums = totals.get(row.epoch());
            return new EpochItem(
                    row.epoch(),
                    row.start().era().toString(),
                    timeline.timeOf(timeline.firstSlotOf(row.epoch())).toString(),
                    timeline.timeOf(timeline.firstSlotOf(row.epoch() + 1)).toString(),
                    sums == null ? 0 : sums.blocks(),
                    sums == null ? 0 : sums.transactions(),
                    sums == null ? "0" : requireNonNull(sums.fees()).toString(),
                    sums == null ? "0" : sums.output().toString(),
                    Objects.toString(row.start().activeStake(), null),
                    Objects.toString(nonces.get(row.epoch()), null),
                    PotsView.of(row.start().pots()),
                    block);
        });
    }
}
