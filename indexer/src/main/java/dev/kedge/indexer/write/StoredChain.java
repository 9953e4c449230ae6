package dev.kedge.indexer.write;

import static dev.kedge.schema.jooq.Tables.BLOCK;
import static dev.kedge.schema.jooq.Tables.BOUNDARY_BLOCK;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.indexer.decode.Tip;
import dev.kedge.schema.BlockRef;
import dev.kedge.schema.Blocks;
import dev.kedge.schema.Origin;
import java.util.Optional;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/** The stored chain as a writer sees it: with its boundary blocks, and with the block before a partial index. */
public final class StoredChain {
    private final DSLContext sql;
    private final Blocks blocks;

    StoredChain(DSLContext sql) {
        this.sql = sql;
        this.blocks = new Blocks(sql);
    }

    /** Empty until the index has been started. */
    public Optional<Tip> tip() {
        Optional<BlockRef> block = blocks.tip();
        return boundary(BOUNDARY_BLOCK.SLOT.gt(block.map(BlockRef::slot).orElse(Long.MIN_VALUE)))
                .or(() -> block.map(Tip::of))
                .or(this::base);
    }

    public Optional<Tip> find(Hash hash) {
        return blocks.withHash(hash)
                .map(Tip::of)
                .or(() -> boundary(BOUNDARY_BLOCK.HASH.eq(hash.bytes())))
                .or(() -> base().filter(base -> base.hash().equals(hash)));
    }

    /** The block this many below the tip; empty if the index has fewer. */
    public Optional<Tip> below(long count) {
        long left = blocksAfter(Point.GENESIS_SLOT) - count;
        if (left <= 0) {
            return left == 0 ? base().map(base -> find(base.hash()).orElse(base)) : Optional.empty();
        }
        return blocks.tip()
                .flatMap(tip -> blocks.atHeight(tip.height() - count))
                .map(Tip::of);
    }

    /** How many blocks a rollback to this one would undo. */
    public long depthOf(Tip target) {
        return blocksAfter(lastSlotKeptBy(target));
    }

    /** The slot of the first stored block that is not genesis. */
    public Optional<Long> firstSlot() {
        return sql.select(DSL.min(BLOCK.SLOT))
                .from(BLOCK)
                .where(BLOCK.SLOT.gt(Point.GENESIS_SLOT))
                .fetchOptional(0, Long.class);
    }

    /** A block in the slot of a boundary block comes after it. */
    static long lastSlotKeptBy(Tip target) {
        return target.slot() == null ? Point.GENESIS_SLOT : target.slot() - (target.boundary() ? 1 : 0);
    }

    private long blocksAfter(long slot) {
        Long first = sql.select(BLOCK.HEIGHT)
                .from(BLOCK)
                .where(BLOCK.SLOT.gt(slot))
                .orderBy(BLOCK.SLOT)
                .limit(1)
                .fetchOne(BLOCK.HEIGHT);
        return first == null ? 0 : blocks.tip().orElseThrow().height() - first + 1;
    }

    private Optional<Tip> base() {
        return Origin.read(sql).map(origin -> new Tip(origin.baseHash(), origin.baseSlot(), null, false));
    }

    private Optional<Tip> boundary(Condition condition) {
        return sql.select(BOUNDARY_BLOCK.HASH, BOUNDARY_BLOCK.SLOT, BOUNDARY_BLOCK.HEIGHT)
                .from(BOUNDARY_BLOCK)
                .where(condition)
                .orderBy(BOUNDARY_BLOCK.SLOT.desc())
                .limit(1)
                .fetchOptional(row -> new Tip(new Hash(row.value1()), row.value2(), row.value3(), true));
    }
}
