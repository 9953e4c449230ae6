package dev.kedge.store.transactions;

import static dev.kedge.store.jooq.Tables.BYSTANDER;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.sql.CopyRows;
import java.util.List;

/** The transactions of a matched index that touch none of its keys, and are there for their pools' and DReps' certificates. */
public final class BystanderIndex implements ChainIndex {
    @Override
    public String name() {
        return "bystanders";
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            CopyRows rows = new CopyRows(BYSTANDER);
            batch.transactions().stream()
                    .filter(PlacedTx::isBystander)
                    .forEach(placed -> rows.row().bigint(placed.position()));
            return List.of(rows);
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfter(slot, "bystander"));
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(Invariant.hasItsTransaction("bystander"));
    }
}
