package dev.kedge.store.batch;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.sql.CopyRows;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** One thing that is stored about the chain: how its rows are made, undone, checked and filled in. {@link Indexes} lists them. */
public interface ChainIndex {
    /** Makes rows without the database, so that it can run while other rows are being sent. */
    interface RowMaker {
        List<CopyRows> make();
    }

    /** As the backfill table and progress reports name it. */
    String name();

    /** Looks up what the batch's rows depend on. Every index does so before any makes its rows. */
    RowMaker prepare(IndexBatch batch) throws SQLException;

    /** Statements that leave it as if no later block had been written. Their cost must follow the blocks undone. */
    List<String> undoAfter(long slot);

    List<Invariant> invariants();

    /**
     * Writes its rows for transactions that an older version stored. They come in chain order, and the rows of later
     * transactions may be there already. It is called once a migration has put its name into the backfill table.
     */
    default void backfill(IndexBatch stored) throws SQLException {
        throw new IllegalStateException("A migration asks to fill " + name() + ", which has no backfill");
    }

    /** For an index that is made from other tables and not from batches: brings it up to this slot. It follows each write. */
    default void catchUp(Connection connection, long slot) throws SQLException {}

    /** Writes the rows that it has put off during a first sync. It comes before an undo, and before the B-trees that readers need are built. */
    default void settle(Connection connection) throws SQLException {}

    /** The undo of a table that has the slots of its rows' positions in an index. */
    static String deleteAfterBySlot(long slot, String table) {
        return "DELETE FROM " + table + " WHERE (position >> 20) > " + slot;
    }

    /** The undo of a table that has its rows' positions in an index. */
    static String deleteAfter(long slot, String table) {
        return "DELETE FROM " + table + " WHERE position > " + Position.lastOf(slot);
    }
}
