package dev.kedge.store.staking;

import static dev.kedge.store.jooq.Tables.BACKFILL;
import static dev.kedge.store.jooq.Tables.REWARD_TALLY;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.upgrade.BackfillProgress;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Stores each account's {@link RewardTally}, after each transaction that changes it. */
public final class RewardTallyIndex implements ChainIndex {
    @Override
    public String name() {
        return BackfillProgress.REWARD_TALLIES;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        IndexBatch paying = paying(batch);
        return paying.transactions().isEmpty() || leftToBackfill(paying) ? List::of : rows(paying);
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfterBySlot(slot, "reward_tally"));
    }

    /** The sums come from the transactions' bytes, so the verifier compares them as it decodes those. */
    @Override
    public List<Invariant> invariants() {
        return List.of(Invariant.hasItsTransaction("reward_tally"));
    }

    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        for (CopyRows table : rows(paying(stored).withIds()).make()) {
            table.send(stored.connection());
        }
    }

    private static IndexBatch paying(IndexBatch batch) {
        return batch.only(placed -> !RewardTally.addedBy(placed.tx()).isEmpty());
    }

    /** A running sum needs all that came before it, so a backfill that is under way is extended to these transactions. */
    private boolean leftToBackfill(IndexBatch batch) {
        return batch.sql()
                        .update(BACKFILL)
                        .set(BACKFILL.LAST_POSITION, batch.lastPosition())
                        .where(BACKFILL.NAME.eq(name()))
                        .execute()
                > 0;
    }

    private static RowMaker rows(IndexBatch batch) {
        Long[] known = batch.knownIds(placed -> RewardTally.addedBy(placed.tx()).keySet().stream());
        Map<Long, RewardTally> tallies =
                new HashMap<>(known.length == 0 ? Map.of() : RewardTally.asOf(batch.sql(), known, Long.MAX_VALUE));
        return () -> {
            CopyRows rows = new CopyRows(REWARD_TALLY);
            for (PlacedTx placed : batch.transactions()) {
                RewardTally.addedBy(placed.tx()).forEach((staker, added) -> {
                    long id = batch.ids().find(staker);
                    RewardTally tally = tallies.merge(id, added, RewardTally::plus);
                    rows.row()
                            .bigint(id)
                            .bigint(placed.position())
                            .numeric(tally.withdrawn())
                            .numeric(tally.fromReserves())
                            .numeric(tally.fromTreasury());
                });
            }
            return List.of(rows);
        };
    }
}
