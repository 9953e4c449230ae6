package dev.kedge.store.governance;

import static dev.kedge.store.jooq.Tables.PROPOSAL_PAYEE;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.upgrade.BackfillProgress;
import java.sql.SQLException;
import java.util.List;

/** The credentials that each transaction's proposals would pay. */
public final class ProposalIndex implements ChainIndex {
    @Override
    public String name() {
        return BackfillProgress.PROPOSALS;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            CopyRows rows = new CopyRows(PROPOSAL_PAYEE);
            for (PlacedTx placed : batch.transactions()) {
                placed.decoded()
                        .proposalPayees()
                        .forEach(payee -> rows.row().bigint(placed.position()).bytes(payee));
            }
            return List.of(rows);
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfter(slot, "proposal_payee"));
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(Invariant.hasItsTransaction("proposal_payee"));
    }

    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        stored.write(this);
    }
}
