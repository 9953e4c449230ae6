package dev.kedge.store.transactions;

import static dev.kedge.store.jooq.Tables.BYSTANDER;
import static dev.kedge.store.jooq.Tables.TX;

import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.PruneStep;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.TreeInvariant;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.util.List;

/**
 * Each transaction's narrow row, with what lists filter and sort by. The verifier compares it with the transaction's bytes.
 * A matched index also lists its bystanders, which touch none of its keys and are there for their pools' and DReps' certificates.
 */
public final class TransactionIndex extends ChainIndex<IndexBatch> {

    public TransactionIndex() {
        super(IndexTable.byPosition(TX).checkedElsewhere(), IndexTable.byPosition(BYSTANDER));
    }

    @Override
    public List<Tree> trees() {
        return List.of(GoneTransactions.STARTS, GoneTransactions.NAMED);
    }

    /** Their transactions are gone, so nothing can give the entries again. */
    @Override
    public TreeInvariant treeInvariant() {
        return TreeInvariant.of("Only a pruned index has traces of transactions", recount -> {})
                .weighedBy((tree, entry) -> 0)
                .crossCheckedBy((connection, tree, entries) ->
                        entries.isEmpty() || Sql.of("SELECT FROM pruned").exists(connection));
    }

    @Override
    public void prune(PruneStep step) {
        GoneTransactions.add(step);
        step.deleteRowsOfDropped(TX.getName());
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> List.of(
                batch.rows(TX, TransactionIndex::addRow), batch.rows(BYSTANDER, TransactionIndex::addBystander));
    }

    private static void addRow(ResolvedTx resolved, CopyRows rows) {
        Transaction tx = resolved.tx();
        rows.row()
                .bigint(resolved.position())
                .bool(tx.valid())
                .bytes(tx.hash())
                .numeric(resolved.fee())
                .numeric(tx.ttl())
                .bigints(tx.metadata().byLabel().keySet().stream()
                        .mapToLong(BigInteger::longValue)
                        .toArray());
    }

    private static void addBystander(ResolvedTx resolved, CopyRows rows) {
        if (resolved.bystander()) {
            rows.row().bigint(resolved.position());
        }
    }
}
