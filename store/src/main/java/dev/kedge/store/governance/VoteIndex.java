package dev.kedge.store.governance;

import static dev.kedge.store.jooq.Tables.VOTE;

import dev.kedge.cardano.tx.Vote;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.sql.ShortKey;
import java.util.List;

/** Votes that took effect. */
public final class VoteIndex extends ChainIndex<IndexBatch> {

    public VoteIndex() {
        super(IndexTable.byPosition(VOTE));
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> List.of(batch.rows(VOTE, (resolved, rows) -> {
            int rank = 0;
            for (Vote vote : resolved.tx().casts()) {
                rows.row()
                        .bigint(resolved.position())
                        .bigint(batch.ids().find(vote.voter()))
                        .integer(rank++)
                        .smallint(vote.voterKind())
                        .bytes(vote.action().copy())
                        .bytes(vote.procedure().copy())
                        .bigint(ShortKey.of(vote.proposal()));
            }
        }));
    }
}
