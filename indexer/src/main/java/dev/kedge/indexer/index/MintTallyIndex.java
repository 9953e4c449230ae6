package dev.kedge.indexer.index;

import static dev.kedge.schema.jooq.Tables.MINT_TALLY;

import dev.kedge.schema.MintTally;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A {@link MintTally} at every few mints of an asset, so that no reader counts them all. */
final class MintTallyIndex implements ChainIndex {
    private static final int MINTS_TO_A_ROW = 16;

    @Override
    public String name() {
        return "mint_tallies";
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        Long[] known = batch.knownIds(placed -> placed.tx().mints().keySet().stream());
        Map<Long, MintTally> tallies = new HashMap<>(
                known.length == 0 ? Map.of() : MintTally.asOf(batch.sql(), known, batch.firstPosition() - 1));
        return () -> {
            CopyRows rows = new CopyRows(MINT_TALLY);
            for (PlacedTx placed : batch.transactions()) {
                placed.tx().mints().forEach((asset, quantity) -> {
                    long id = batch.ids().find(asset);
                    boolean labelled = quantity.signum() > 0
                            && placed.tx().metadata().byLabel().containsKey(MintTally.LABEL);
                    MintTally tally = tallies.getOrDefault(id, MintTally.NONE).plus(placed.position(), labelled);
                    tallies.put(id, tally);
                    if (tally.mints() % MINTS_TO_A_ROW == 0) {
                        rows.row()
                                .bigint(id)
                                .bigint(placed.position())
                                .bigint(tally.mints())
                                .bigintOrNull(tally.lastLabelled());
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
                new Invariant("Each tally of mints counts those before it", range ->
                        """
                        SELECT position FROM %s tally
                        LEFT JOIN LATERAL (SELECT position AS since, mints AS before FROM mint_tally
                                           WHERE asset_id = tally.asset_id AND position < tally.position ORDER BY position DESC LIMIT 1) earlier ON true
                        WHERE mints <> coalesce(before, 0) + (
                            SELECT count(*) FROM mint WHERE asset_id = tally.asset_id AND position > coalesce(since, -1) AND position <= tally.position)""".formatted(range.rows("mint_tally"))));
    }

    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        stored.only(placed -> !placed.tx().mints().isEmpty()).withIds().write(this);
    }
}
