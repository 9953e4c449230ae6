package dev.kedge.store.blocks;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Lookup;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A block. Its key is the first of its slot. The snapshot remembers each that is read, so {@link Snapshot#blockAt} needs no query for it. */
public record BlockRow(BlockRef block, @Nullable Hash previous, Era era, int size, int transactionCount)
        implements Row {
    /** What {@link #read} needs. */
    public static final String COLUMNS = "block.hash, slot, height, previous, era, size, tx_count";

    private static final String SELECT = "SELECT " + COLUMNS + " FROM block WHERE slot ";

    private static final Lookup<Long, BlockRow> AT_SLOT = new Lookup<>(
            5_000,
            (snapshot, slots) -> snapshot.uncovered()
                    .mapLater(
                            Sql.of(SELECT + "= ANY(?::bigint[])", Sql.array(slots)),
                            row -> row.getLong(2),
                            row -> of(snapshot, row)));

    /** Leaves out genesis and Byron's epoch boundary blocks. */
    public static RowSource<BlockRow> all(Snapshot snapshot) {
        return (range, direction, entries) -> {
            Sql query = Sql.of(
                    SELECT + "BETWEEN ? AND ? ORDER BY slot " + direction.keyword() + " LIMIT ?",
                    Math.max(0, range.from().previous().slot() + 1),
                    range.to().slot(),
                    entries);
            return RowSource.Scan.of(snapshot.uncovered().fetch(query, row -> of(snapshot, row)), entries);
        };
    }

    /** The block must be on the chain. */
    public static BlockRow of(Snapshot snapshot, BlockRef block) {
        return at(snapshot, block.slot()).orElseThrow();
    }

    public static Optional<BlockRow> at(Snapshot snapshot, long slot) {
        return AT_SLOT.one(snapshot, slot);
    }

    /** The blocks at these slots, by slot. */
    public static Map<Long, BlockRow> at(Snapshot snapshot, Collection<Long> slots) {
        return AT_SLOT.all(snapshot, slots);
    }

    /** Looks these slots up with the request's next round trip. */
    public static void expect(Snapshot snapshot, Collection<Long> slots) {
        AT_SLOT.expect(snapshot, slots);
    }

    /** The epoch of the first block of this era or a later one, on an index that has such a block and all before it. */
    public static long firstEpochOf(Snapshot snapshot, Era era, BlockRef until) {
        // A private network can start in a late era, and make its first block many epochs later.
        if (of(snapshot, snapshot.blocks().firstBySlot(0).orElse(until)).era().atLeast(era)) {
            return snapshot.network().timeline().shelleyEpoch();
        }
        long below = -1;
        long reached = snapshot.network().timeline().epochOf(until.slot());
        while (reached - below > 1) {
            long epoch = (below + reached) / 2;
            long end = snapshot.network().timeline().firstSlotOf(epoch + 1) - 1;
            if (of(snapshot, snapshot.blocks().lastBySlot(end).orElseThrow())
                    .era()
                    .atLeast(era)) {
                reached = epoch;
            } else {
                below = epoch;
            }
        }
        return reached;
    }

    /** Reads a row that starts with the {@link #COLUMNS}, and saves the request from looking that block up. */
    public static BlockRow read(Snapshot snapshot, ResultSet row) throws SQLException {
        return AT_SLOT.remember(snapshot, row.getLong(2), of(snapshot, row));
    }

    private static BlockRow of(Snapshot snapshot, ResultSet row) throws SQLException {
        byte[] previous = row.getBytes(4);
        return new BlockRow(
                snapshot.remember(new BlockRef(new Hash(row.getBytes(1)), row.getLong(2), row.getLong(3))),
                previous == null ? null : new Hash(previous),
                Era.ofNumber(row.getInt(5)),
                row.getInt(6),
                row.getInt(7));
    }

    @Override
    public RowKey key() {
        return RowKey.firstOfSlot(block.slot());
    }
}
