package dev.kedge.store.transactions;

import static dev.kedge.store.jooq.Tables.TX;

import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.sql.CopyRows;
import java.math.BigInteger;
import java.util.List;

/** Each transaction's narrow row, with what lists filter and sort by. */
public final class TransactionIndex implements ChainIndex {
    @Override
    public String name() {
        return "transactions";
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            CopyRows rows = new CopyRows(TX);
            for (PlacedTx placed : batch.transactions()) {
                Transaction tx = placed.tx();
                rows.row()
                        .bigint(placed.position())
                        .bool(tx.valid())
                        .bytes(tx.hash())
                        .numeric(placed.fee())
                        .numeric(tx.ttl())
                        .bigints(tx.metadata().byLabel().keySet().stream()
                                .mapToLong(BigInteger::longValue)
                                .toArray());
            }
            return List.of(rows);
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfter(slot, "tx"));
    }

    /** Its rows are checked against the bytes, which SQL cannot read. */
    @Override
    public List<Invariant> invariants() {
        return List.of();
    }
}
