package dev.kedge.store.blocks;

import static dev.kedge.store.jooq.Tables.BLOCK;
import static dev.kedge.store.jooq.Tables.BOUNDARY_BLOCK;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.view.BlockStatus;
import dev.kedge.query.view.Blocks;
import dev.kedge.store.sql.Sql;
import java.util.List;
import java.util.Optional;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.Record;
import org.jooq.SortField;
import org.jooq.impl.DSL;

/** Finds blocks on the stored chain. Epoch boundary blocks are not among them. */
public record StoredBlocks(DSLContext sql) implements Blocks {

    private static BlockRef refOf(Record row) {
        return new BlockRef(new Hash(row.get(BLOCK.HASH)), row.get(BLOCK.SLOT), row.get(BLOCK.HEIGHT));
    }

    @Override
    public Optional<BlockRef> tip() {
        return first(DSL.noCondition(), BLOCK.SLOT.desc());
    }

    @Override
    public Optional<BlockRef> oldest() {
        return first(DSL.noCondition(), BLOCK.SLOT.asc());
    }

    @Override
    public Optional<BlockRef> withHash(Hash hash) {
        return only(BLOCK.HASH.eq(hash.bytes()));
    }

    @Override
    public Optional<BlockRef> beforeBoundary(Hash hash) {
        return sql.select(BOUNDARY_BLOCK.SLOT)
                .from(BOUNDARY_BLOCK)
                .where(BOUNDARY_BLOCK.HASH.eq(hash.bytes()))
                .fetchOptional(BOUNDARY_BLOCK.SLOT)
                .flatMap(slot -> lastBySlot(slot - 1));
    }

    @Override
    public Optional<BlockRef> atSlot(long slot) {
        return only(BLOCK.SLOT.eq(slot));
    }

    @Override
    public Optional<BlockRef> atHeight(long height) {
        return only(BLOCK.HEIGHT.eq(height));
    }

    @Override
    public Optional<BlockRef> lastBySlot(long slot) {
        return first(BLOCK.SLOT.le(slot), BLOCK.SLOT.desc());
    }

    @Override
    public Optional<BlockRef> firstBySlot(long slot) {
        return first(BLOCK.SLOT.ge(slot), BLOCK.SLOT.asc());
    }

    @Override
    public Optional<BlockRef> lastByHeight(long height) {
        return first(BLOCK.HEIGHT.le(height), BLOCK.HEIGHT.desc());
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
        List<BlockStatus> found = sql.connectionResult(connection -> line.fetch(
                connection,
                row -> new BlockStatus.Orphaned(
                        row.getObject(3) == null
                                ? null
                                : new BlockRef(new Hash(row.getBytes(1)), row.getLong(2), row.getLong(3)))));
        return found.isEmpty() ? new BlockStatus.Unseen() : found.get(0);
    }

    private Optional<BlockRef> only(Condition condition) {
        return sql.select(BLOCK.HASH, BLOCK.SLOT, BLOCK.HEIGHT)
                .from(BLOCK)
                .where(condition)
                .fetchOptional(StoredBlocks::refOf);
    }

    private Optional<BlockRef> first(Condition condition, SortField<?> order) {
        return sql.select(BLOCK.HASH, BLOCK.SLOT, BLOCK.HEIGHT)
                .from(BLOCK)
                .where(condition)
                .orderBy(order)
                .limit(DSL.inline(1))
                .fetchOptional(StoredBlocks::refOf);
    }
}
