package dev.kedge.store.transactions;

import static dev.kedge.store.jooq.Tables.BYSTANDER;
import static dev.kedge.store.jooq.Tables.TX;

import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.sql.CopyRows;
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
