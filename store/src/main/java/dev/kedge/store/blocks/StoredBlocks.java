package dev.kedge.store.blocks;

import static dev.kedge.store.jooq.Tables.BLOCK;
import static dev.kedge.store.jooq.Tables.BOUNDARY_BLOCK;
import static dev.kedge.store.jooq.Tables.ORPHAN;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.view.BlockStatus;
import dev.kedge.query.view.Blocks;
import java.util.Arrays;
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
        return orphaned(ORPHAN.HASH.eq(hash.bytes()));
    }

    @Override
    public BlockStatus undone(long slot, byte[] hashStart) {
        return orphaned(ORPHAN.SLOT
                .eq(slot)
                .and("substring({0} for {1}) = {2}", ORPHAN.HASH, DSL.inline(hashStart.length), DSL.val(hashStart)));
    }

    // Parent by parent, since the first fork point may have been undone since, and part of the branch may have
    // returned.
    private BlockStatus orphaned(Condition which) {
        var line = sql.fetch("""
                WITH RECURSIVE line(slot, hash) AS (
                    SELECT parent_slot, parent_hash FROM orphan WHERE {0}
                    UNION ALL
                    SELECT parent_slot, parent_hash FROM line JOIN orphan USING (hash)
                    WHERE NOT EXISTS (SELECT FROM block WHERE block.slot = line.slot AND block.hash = line.hash))
                SELECT slot, hash FROM line ORDER BY slot NULLS FIRST LIMIT 1""", which);
        if (line.isEmpty()) {
            return new BlockStatus.Unseen();
        }
        Long slot = line.get(0).get(0, Long.class);
        byte[] hash = line.get(0).get(1, byte[].class);
        return new BlockStatus.Orphaned(
                slot == null
                        ? null
                        : atSlot(slot)
                                .filter(block -> Arrays.equals(block.hash().bytes(), hash))
                                .orElse(null));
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
