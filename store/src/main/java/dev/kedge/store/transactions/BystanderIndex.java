package dev.kedge.store.transactions;

import static dev.kedge.store.jooq.Tables.BYSTANDER;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import java.util.List;

/** The transactions of a matched index that touch none of its keys, and are there for their pools' and DReps' certificates. */
public final class BystanderIndex extends ChainIndex<IndexBatch> {

    public BystanderIndex() {
        super(IndexTable.byPosition(BYSTANDER));
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> List.of(batch.rows(BYSTANDER, (resolved, rows) -> {
            if (resolved.bystander()) {
                rows.row().bigint(resolved.position());
            }
        }));
    }
}
