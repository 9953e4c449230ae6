package dev.kedge.store.blocks;

import static dev.kedge.store.jooq.Tables.BLOCK;
import static dev.kedge.store.jooq.Tables.BOUNDARY_BLOCK;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockName;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.network.StoredOrigin;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jooq.Condition;
import org.jooq.DSLContext;

/** The stored chain as a writer sees it: with its boundary blocks, and with the block before a partial index. */
public final class StoredChain {
    private final DSLContext sql;
    private final StoredBlocks blocks;

    public StoredChain(DSLContext sql) {
        this.sql = sql;
        this.blocks = new StoredBlocks(sql);
    }

    /** Empty until the index has been started. */
    public Optional<ChainLink> tip() {
        Optional<BlockRef> block = blocks.tip();
        return boundary(BOUNDARY_BLOCK.SLOT.gt(block.map(BlockRef::slot).orElse(Long.MIN_VALUE)))
                .or(() -> block.map(ChainLink::of))
                .or(this::base);
    }

    /** Where the index starts, or 0 if that is not known yet. */
    public long firstSlot() {
        return blocks.oldest()
                .map(BlockRef::slot)
                .or(() -> base().map(ChainLink::slot))
                .orElse(0L);
    }

    public Optional<ChainLink> find(Hash hash) {
        return blocks.withHash(hash)
                .map(ChainLink::of)
                .or(() -> boundary(BOUNDARY_BLOCK.HASH.eq(hash.bytes())))
                .or(() -> base().filter(base -> base.hash().equals(hash)));
    }

    public Optional<ChainLink> find(BlockName name) {
        Hash hash = name.hash();
        return hash != null ? find(hash) : blocks.named(name).map(ChainLink::of);
    }

    public Optional<ChainLink> find(Point point) {
        return point.isGenesis()
                ? blocks.atSlot(Point.GENESIS_SLOT).map(ChainLink::of)
                : find(point.hash()).filter(found -> found.slot() == null || found.slot() == point.slot());
    }

    /** The point as a rollback target, if it lies before a partial index starts: a fork can undo the block that it started after. */
    public Optional<ChainLink> beforeStart(Point point) {
        Optional<Long> start =
                base().map(ChainLink::slot).or(() -> blocks.oldest().map(BlockRef::slot));
        return start.filter(slot -> !point.isGenesis() && point.slot() < slot)
                .map(slot -> new ChainLink(point.hash(), point.slot(), null, false));
    }

    /** The points that find the intersection with a node, newest first: the last ten blocks, then ever fewer, and the one k blocks down. */
    public List<Point> pointsToOffer(int k) {
        SortedSet<Long> depths = new TreeSet<>(List.of((long) k));
        long stored = blocksAfter(Point.GENESIS_SLOT);
        for (long depth = 0; depth < stored; depth += depth < 10 ? 1 : depth / 2) {
            depths.add(depth);
        }
        depths.add(Math.max(0, stored - 1));
        long top = blocks.tip().map(BlockRef::height).orElse(0L);
        List<ChainLink> offered = new ArrayList<>(tip().stream().toList());
        depths.headSet(stored)
                .forEach(
                        depth -> blocks.atHeight(top - depth).map(ChainLink::of).ifPresent(offered::add));
        base().ifPresent(offered::add);
        return offered.stream()
                .filter(block -> block.slot() != null)
                .map(block -> new Point(requireNonNull(block.slot()), block.hash()))
                .distinct()
                .toList();
    }

    /** The block this many below the tip; empty if the index has fewer. */
    public Optional<ChainLink> below(long count) {
        return blocks.tip()
                .flatMap(tip -> blocks.below(tip, count))
                .map(ChainLink::of)
                .or(() -> base().filter(base -> blocksAfter(Point.GENESIS_SLOT) == count));
    }

    /** How many blocks a rollback to this one would undo. */
    public long depthOf(ChainLink target) {
        return blocksAfter(lastSlotKeptBy(target));
    }

    /** A block in the slot of a boundary block comes after it. */
    public static long lastSlotKeptBy(ChainLink target) {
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

    private Optional<ChainLink> base() {
        return StoredOrigin.read(sql).map(origin -> new ChainLink(origin.baseHash(), origin.baseSlot(), null, false));
    }

    private Optional<ChainLink> boundary(Condition condition) {
        return sql.select(BOUNDARY_BLOCK.HASH, BOUNDARY_BLOCK.SLOT, BOUNDARY_BLOCK.HEIGHT)
                .from(BOUNDARY_BLOCK)
                .where(condition)
                .orderBy(BOUNDARY_BLOCK.SLOT.desc())
                .limit(1)
                .fetchOptional(row -> new ChainLink(new Hash(row.value1()), row.value2(), row.value3(), true));
    }
}
