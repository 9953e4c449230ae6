package dev.kedge.store.blocks;

import static dev.kedge.store.jooq.Tables.BLOCK;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A block. Its key is the first of its slot. */
public record BlockRow(BlockRef block, @Nullable Hash previous, Era era, int size, int transactionCount)
        implements Row {
    /** Without genesis and Byron's epoch boundary blocks. */
    public static RowSource<BlockRow> all(Snapshot snapshot) {
        return (range, direction, entries) -> {
            List<BlockRow> rows = snapshot.sqlWithoutCoverage()
                    .selectFrom(BLOCK)
                    .where(BLOCK.SLOT.between(
                            Math.max(0, range.from().previous().slot() + 1),
                            range.to().slot()))
                    .orderBy(OrderedIndex.sorted(BLOCK.SLOT, direction))
                    .limit(entries)
                    .fetch(row -> of(snapshot, row));
            return new RowSource.Scan<>(
                    rows, rows.size() < entries ? null : rows.get(entries - 1).key());
        };
    }

    /** Of a block that is on the chain. */
    public static BlockRow of(Snapshot snapshot, BlockRef block) {
        return of(
                snapshot,
                snapshot.sqlWithoutCoverage()
                        .selectFrom(BLOCK)
                        .where(BLOCK.SLOT.eq(block.slot()))
                        .fetchSingle());
    }

    /** Of blocks that are on the chain, by slot. */
    public static Map<Long, BlockRow> at(Snapshot snapshot, List<Long> slots) {
        return snapshot.sqlWithoutCoverage()
                .selectFrom(BLOCK)
                .where(Snapshot.among(BLOCK.SLOT, slots))
                .fetchMap(BLOCK.SLOT, row -> of(snapshot, row));
    }

    private static BlockRow of(Snapshot snapshot, org.jooq.Record row) {
        byte[] previous = row.get(BLOCK.PREVIOUS);
        return new BlockRow(
                snapshot.remember(StoredBlocks.refOf(row)),
                previous == null ? null : new Hash(previous),
                Era.ofNumber(row.get(BLOCK.ERA)),
                row.get(BLOCK.SIZE),
                row.get(BLOCK.TX_COUNT));
    }

    @Override
    public RowKey key() {
        return RowKey.firstOfSlot(block.slot());
    }
}
