package dev.kedge.store.blocks;

import static dev.kedge.store.jooq.Tables.BOUNDARY_BLOCK;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A link of the chain: a block, genesis, or one of Byron's epoch boundary blocks, which comes first in its slot.
 *
 * @param size of a boundary block; null where an upgraded index lacks it, and for the others
 */
public record LinkRow(
        RowKey key,
        Hash hash,
        long height,
        @Nullable Hash previous,
        @Nullable Integer size) implements Row {
    private static final String LINKS = """
            (SELECT slot, 1, hash, height, previous, NULL::int FROM block WHERE slot BETWEEN ? AND ? ORDER BY slot %1$s LIMIT ?)
            UNION ALL (SELECT slot, 0, hash, height, previous, size FROM boundary_block WHERE slot BETWEEN ? AND ? ORDER BY slot %1$s LIMIT ?)""";

    public static RowSource<LinkRow> all(Snapshot snapshot) {
        return (range, direction, entries) -> {
            long first = range.from().slot();
            long last = range.to().slot();
            // One more, since the range can start or end within a slot.
            Sql query =
                    Sql.of(LINKS.formatted(direction.keyword()), first, last, entries + 1, first, last, entries + 1);
            List<LinkRow> rows = snapshot.uncovered().fetch(query, LinkRow::of).stream()
                    .filter(row -> range.contains(row.key))
                    .sorted(direction.of(Comparator.comparing(LinkRow::key)))
                    .limit(entries)
                    .toList();
            return RowSource.Scan.of(rows, entries);
        };
    }

    public static LinkRow of(Snapshot snapshot, BlockRef block) {
        return new LinkRow(
                new RowKey(Position.firstOf(block.slot()), 1),
                block.hash(),
                block.height(),
                BlockRow.of(snapshot, block).previous(),
                null);
    }

    public static Optional<LinkRow> withHash(Snapshot snapshot, Hash hash) {
        return snapshot.blockWith(hash)
                .map(block -> of(snapshot, block))
                .or(() -> snapshot.uncovered()
                        .sql()
                        .select(BOUNDARY_BLOCK.SLOT)
                        .from(BOUNDARY_BLOCK)
                        .where(BOUNDARY_BLOCK.HASH.eq(hash.bytes()))
                        .fetchOptional(row -> at(snapshot, RowKey.firstOfSlot(row.value1()))));
    }

    public boolean isBoundary() {
        return key.ordinal() == 0;
    }

    public long slot() {
        return key.slot();
    }

    private static LinkRow at(Snapshot snapshot, RowKey key) {
        return all(snapshot)
                .scan(new Range(key, key), Direction.ASCENDING, 1)
                .rows()
                .get(0);
    }

    private static LinkRow of(ResultSet row) throws SQLException {
        byte[] previous = row.getBytes(5);
        return new LinkRow(
                new RowKey(Position.firstOf(row.getLong(1)), row.getInt(2)),
                new Hash(row.getBytes(3)),
                row.getLong(4),
                previous == null ? null : new Hash(previous),
                row.getObject(6, Integer.class));
    }
}
