package dev.kedge.store.mints;

import static dev.kedge.store.jooq.Tables.MINT_TALLY;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Stores a {@link MintTally} at every few mints of an asset, so that no reader counts them all. */
public final class MintTallyIndex extends ChainIndex<IndexBatch> {
    private static final int MINTS_TO_A_ROW = 16;

    public MintTallyIndex() {
        super(IndexTable.bySlotOfPosition(MINT_TALLY));
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        Long[] known = batch.storedIds(resolved -> resolved.tx().mints().keySet().stream());
        Map<Long, Long> counts = MintTally.counts(batch::connection, known, Long.MAX_VALUE);
        Map<Long, Long> lastLabelled =
                MintTally.lastLabelled(batch::connection, dueForARow(batch, counts), Long.MAX_VALUE);
        return () -> List.of(batch.rows(
                MINT_TALLY,
                (resolved, rows) -> resolved.tx().mints().forEach((asset, quantity) -> {
                    long id = batch.ids().find(asset);
                    if (quantity.signum() > 0
                            && resolved.tx().metadata().byLabel().containsKey(MintTally.LABEL)) {
                        lastLabelled.put(id, resolved.position());
                    }
                    long mints = counts.merge(id, 1L, Long::sum);
                    if (mints % MINTS_TO_A_ROW == 0) {
                        rows.row()
                                .bigint(id)
                                .bigint(resolved.position())
                                .bigint(mints)
                                .bigintOrNull(lastLabelled.get(id));
                    }
                })));
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return List.of(Invariant.of(
                "Each tally of mints counts those before it, and names the last with CIP-25's label",
                range -> """
                        SELECT position FROM %s tally
                        LEFT JOIN LATERAL (SELECT position AS since, mints AS before, last_labelled AS labelled_before FROM mint_tally
                                           WHERE asset_id = tally.asset_id AND position < tally.position ORDER BY position DESC LIMIT 1) earlier ON true,
                        LATERAL (SELECT count(*), max(position) FILTER (WHERE %s) AS labelled FROM mint
                                 WHERE asset_id = tally.asset_id AND position > coalesce(since, -1) AND position <= tally.position) added
                        WHERE (mints, last_labelled) IS DISTINCT FROM (coalesce(before, 0) + added.count, coalesce(labelled, labelled_before))""".formatted(range.rows("mint_tally"), MintTally.IS_LABELLED)));
    }

    /** The stored assets that get a row in this batch. Only they need their last label, which takes several look-ups. */
    private static Long[] dueForARow(IndexBatch batch, Map<Long, Long> countsBefore) {
        Map<Long, Long> added = batch.transactions().stream()
                .flatMap(resolved -> resolved.tx().mints().keySet().stream())
                .collect(Collectors.groupingBy(batch.ids()::find, Collectors.counting()));
        return countsBefore.entrySet().stream()
                .filter(asset ->
                        asset.getValue() % MINTS_TO_A_ROW + added.getOrDefault(asset.getKey(), 0L) >= MINTS_TO_A_ROW)
                .map(Map.Entry::getKey)
                .toArray(Long[]::new);
    }
}
