package dev.kedge.store.blocks;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.view.BlockStatus;
import dev.kedge.query.view.Blocks;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Pipeline;
import dev.kedge.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jooq.DSLContext;

/** Finds blocks on the stored chain. Epoch boundary blocks are not among them. */
public final class StoredBlocks implements Blocks {
    private final Pipeline database;
    private final Sql.RowReader<BlockRef> reader;

    public StoredBlocks(DSLContext sql) {
        this(Pipeline.of(sql), StoredBlocks::refOf);
    }

    private StoredBlocks(Pipeline database, Sql.RowReader<BlockRef> reader) {
        this.database = database;
        this.reader = reader;
    }

    /** The snapshot remembers each block that is found. */
    public static Blocks of(Snapshot snapshot) {
        return new StoredBlocks(
                snapshot.uncovered(), row -> BlockRow.read(snapshot, row).block());
    }

    private static BlockRef refOf(ResultSet row) throws SQLException {
        return new BlockRef(new Hash(row.getBytes(1)), row.getLong(2), row.getLong(3));
    }

    @Override
    public Optional<BlockRef> tip() {
        return find("ORDER BY slot DESC LIMIT 1");
    }

    @Override
    public Optional<BlockRef> oldest() {
        return find("ORDER BY slot LIMIT 1");
    }

    @Override
    public Optional<BlockRef> withHash(Hash hash) {
        return find("WHERE hash = ?", (Object) hash.bytes());
    }

    @Override
    public Optional<BlockRef> beforeBoundary(Hash hash) {
        return database
                .later(
                        Sql.of("SELECT slot FROM boundary_block WHERE hash = ?", (Object) hash.bytes()),
                        row -> row.getLong(1))
                .get()
                .stream()
                .findFirst()
                .flatMap(slot -> lastBySlot(slot - 1));
    }

    @Override
    public Optional<BlockRef> atSlot(long slot) {
        return find("WHERE slot = ?", slot);
    }

    @Override
    public Optional<BlockRef> atHeight(long height) {
        return find("WHERE height = ?", height);
    }

    @Override
    public Optional<BlockRef> lastBySlot(long slot) {
        return find("WHERE slot <= ? ORDER BY slot DESC LIMIT 1", slot);
    }

    @Override
    public Optional<BlockRef> firstBySlot(long slot) {
        return find("WHERE slot >= ? ORDER BY slot LIMIT 1", slot);
    }

    @Override
    public Optional<BlockRef> lastByHeight(long height) {
        return find("WHERE height <= ? ORDER BY height DESC LIMIT 1", height);
    }

    @Override
    public BlockStatus undone(Hash hash) {
        return orphaned(Sql.of("hash = ?", (Object) hash.bytes()));
    }

    @Override
    public BlockStatus undone(long slot, byte[] hashStart) {
        return orphaned(Sql.of("slot = ? AND substring(hash FOR ?) = ?", slot, hashStart.length, hashStart));
    }

    /** It goes parent by parent, since the first fork point may have been undone since, and part of the branch may have returned. */
    private BlockStatus orphaned(Sql which) {
        Sql line = Sql.of("WITH RECURSIVE line(slot, hash) AS (SELECT parent_slot, parent_hash FROM orphan")
                .then(" WHERE ", which)
                .then("""
                 UNION ALL SELECT parent_slot, parent_hash FROM line JOIN orphan USING (hash)
                    WHERE NOT EXISTS (SELECT FROM block WHERE block.slot = line.slot AND block.hash = line.hash))
                SELECT hash, slot, height FROM (SELECT * FROM line ORDER BY slot NULLS FIRST LIMIT 1) fork LEFT JOIN block USING (slot, hash)""");
        List<BlockStatus> found = database.<BlockStatus>later(
                        line, row -> new BlockStatus.Orphaned(row.getObject(3) == null ? null : refOf(row)))
                .get();
        return found.isEmpty() ? new BlockStatus.Unseen() : found.get(0);
    }

    private Optional<BlockRef> find(String which, Object... values) {
        Sql query = Sql.of("SELECT " + BlockRow.COLUMNS + " FROM block " + which, values);
        return database.later(query, reader).get().stream().findFirst();
    }
}
