package dev.kedge.store.governance;

import static dev.kedge.store.jooq.Tables.PROPOSAL_PAYEE;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import java.util.List;

/** The credentials that each transaction's proposals would pay. */
public final class ProposalIndex extends ChainIndex<IndexBatch> {

    public ProposalIndex() {
        super(IndexTable.byPosition(PROPOSAL_PAYEE));
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> List.of(batch.rows(
                PROPOSAL_PAYEE,
                (resolved, rows) -> resolved.decoded()
                        .proposalPayees()
                        .forEach(payee -> rows.row().bigint(resolved.position()).bytes(payee))));
    }
}
