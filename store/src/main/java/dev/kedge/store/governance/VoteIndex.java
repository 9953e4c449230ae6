package dev.kedge.store.governance;

import static dev.kedge.store.jooq.Tables.VOTE;

import dev.kedge.cardano.tx.Vote;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.upgrade.BackfillProgress;
import java.sql.SQLException;
import java.util.List;

/** Votes that took effect. */
public final class VoteIndex implements ChainIndex {
    @Override
    public String name() {
        return BackfillProgress.VOTES;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            CopyRows rows = new CopyRows(VOTE);
            for (PlacedTx placed : batch.transactions()) {
                int rank = 0;
                for (Vote vote : placed.tx().casts()) {
                    rows.row()
                            .bigint(placed.position())
                            .bigint(batch.ids().find(vote.voter()))
                            .integer(rank++)
                            .smallint(vote.voterKind())
                            .bytes(vote.action().copy())
                            .bytes(vote.procedure().copy())
                            .bigint(ShortKey.of(vote.proposal()));
                }
            }
            return List.of(rows);
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfter(slot, "vote"));
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(Invariant.hasItsTransaction("vote"));
    }

    /** Version 1 had no key for the action. */
    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        stored.sql()
                .execute(
                        "DELETE FROM vote WHERE position BETWEEN ? AND ?",
                        stored.firstPosition(),
                        stored.lastPosition());
        stored.only(placed -> !placed.tx().casts().isEmpty()).withIds().write(this);
    }
}
