package dev.kedge.store.mints;

import static dev.kedge.store.jooq.Tables.MINT_TALLY;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.sql.CopyRows;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Stores a {@link MintTally} at every few mints of an asset, so that no reader counts them all. */
public final class MintTallyIndex implements ChainIndex {
    private static final int MINTS_TO_A_ROW = 16;

    @Override
    public String name() {
        return "mint_tallies";
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        if (batch.transactions().isEmpty()) {
            return List::of;
        }
        Long[] known = batch.knownIds(placed -> placed.tx().mints().keySet().stream());
        long before = batch.firstPosition() - 1;
        Map<Long, Long> counts = new HashMap<>(MintTally.counts(batch.sql(), known, before));
        Map<Long, Long> lastLabelled =
                new HashMap<>(MintTally.lastLabelled(batch.sql(), dueForARow(batch, counts), before));
        return () -> {
            CopyRows rows = new CopyRows(MINT_TALLY);
            for (PlacedTx placed : batch.transactions()) {
                placed.tx().mints().forEach((asset, quantity) -> {
                    long id = batch.ids().find(asset);
                    if (quantity.signum() > 0
                            && placed.tx().metadata().byLabel().containsKey(MintTally.LABEL)) {
                        lastLabelled.put(id, placed.position());
                    }
                    long mints = counts.merge(id, 1L, Long::sum);
                    if (mints % MINTS_TO_A_ROW == 0) {
                        rows.row()
                                .bigint(id)
                                .bigint(placed.position())
                                .bigint(mints)
                                .bigintOrNull(lastLabelled.get(id));
                    }
                });
            }
            return List.of(rows);
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfterBySlot(slot, "mint_tally"));
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(
                Invariant.hasItsTransaction("mint_tally"),
                new Invariant(
                        "Each tally of mints counts those before it, and names the last with CIP-25's label",
                        range -> """
                        SELECT position FROM %s tally
                        LEFT JOIN LATERAL (SELECT position AS since, mints AS before, last_labelled AS labelled_before FROM mint_tally
                                           WHERE asset_id = tally.asset_id AND position < tally.position ORDER BY position DESC LIMIT 1) earlier ON true,
                        LATERAL (SELECT count(*), max(position) FILTER (WHERE %s) AS labelled FROM mint
                                 WHERE asset_id = tally.asset_id AND position > coalesce(since, -1) AND position <= tally.position) added
                        WHERE (mints, last_labelled) IS DISTINCT FROM (coalesce(before, 0) + added.count, coalesce(labelled, labelled_before))""".formatted(range.rows("mint_tally"), MintTally.IS_LABELLED)));
    }

    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        stored.only(placed -> !placed.tx().mints().isEmpty()).withIds().write(this);
    }

    /** The known assets that get a row in this batch. Only they need their last label, which may lie far back during an upgrade. */
    private static Long[] dueForARow(IndexBatch batch, Map<Long, Long> countsBefore) {
        Map<Long, Long> added = batch.transactions().stream()
                .flatMap(placed -> placed.tx().mints().keySet().stream())
                .collect(Collectors.groupingBy(batch.ids()::find, Collectors.counting()));
        return countsBefore.entrySet().stream()
                .filter(asset ->
                        asset.getValue() % MINTS_TO_A_ROW + added.getOrDefault(asset.getKey(), 0L) >= MINTS_TO_A_ROW)
                .map(Map.Entry::getKey)
                .toArray(Long[]::new);
    }
}
