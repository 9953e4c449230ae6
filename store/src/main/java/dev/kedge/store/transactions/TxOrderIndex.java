package dev.kedge.store.transactions;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.Rollback;
import dev.kedge.store.batch.Thinning;
import dev.kedge.store.batch.TreeInvariant;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.List;
import java.util.function.Consumer;

/** Lists all transactions in each {@link TxOrder}. */
public final class TxOrderIndex extends ChainIndex<IndexBatch> {
    private static final String VALUES = "SELECT position, fee, ttl FROM tx WHERE position BETWEEN ? AND ?";
    private static final int ROWS_AT_ONCE = 5_000;

    @Override
    public List<Tree> trees() {
        return List.of(TxOrder.TREE);
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            TreeChanges orders = new TreeChanges(TxOrder.TREE);
            for (ResolvedTx resolved : batch.transactions()) {
                TxOrder.forEachEntry(
                        resolved.position(), resolved.fee(), resolved.tx().ttl(), orders::put);
            }
            return List.of(batch.forReaders(orders));
        };
    }

    @Override
    public TreeInvariant treeInvariant() {
        return TreeInvariant.of(
                "Each transaction is listed by its fee and its ttl",
                recount -> forEachEntry(
                        recount.connection(),
                        recount.afterSlot(),
                        recount.lastSlot(),
                        entry -> recount.put(TxOrder.TREE, entry)));
    }

    @Override
    public void undo(Rollback rollback) {
        TreeChanges orders = new TreeChanges(TxOrder.TREE);
        forEachEntry(rollback.connection(), rollback.slot(), Position.MAX_SLOT, entry -> {
            orders.remove(entry);
            if (orders.size() == ROWS_AT_ONCE) {
                orders.send(rollback.connection());
            }
        });
        orders.send(rollback.connection());
    }

    @Override
    public List<Thinning> thinnings() {
        return List.of(Thinning.leavingNothing(
                TxOrder.TREE, entry -> TxOrder.placeIn(entry).slot()));
    }

    /** Passes the entries of the stored transactions after one slot and up to another. */
    private static void forEachEntry(Connection connection, long afterSlot, long lastSlot, Consumer<byte[]> action) {
        Sql.of(VALUES, Position.firstOf(afterSlot + 1), Position.lastOf(lastSlot))
                .forEach(
                        connection,
                        ROWS_AT_ONCE,
                        row -> TxOrder.forEachEntry(
                                row.getLong(1),
                                TxRow.whole(row.getBigDecimal(2)),
                                TxRow.whole(row.getBigDecimal(3)),
                                action));
    }
}
