package dev.kedge.query.cursor;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.view.ChainView;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a cursor tells of its {@code until} for an instance that has never held that block: its height, which tells lag
 * from a fork, and a short tag of two blocks below it, one of which that instance will share.
 *
 * @param near the tag of the block {@link #NEAR_DEPTH} below
 * @param far the tag of the block k below, which no fork undoes
 */
public record Lineage(long height, int near, int far) {
    public static final int NEAR_DEPTH = 10;

    public static Lineage of(ChainView snapshot, BlockRef until) {
        ShortPoint point = ShortPoint.of(until);
        return new Lineage(
                until.height(),
                tag(point, snapshot.ancestor(until, NEAR_DEPTH)),
                tag(point, snapshot.ancestor(until, snapshot.network().securityParameter())));
    }

    /** A state list's cursor has no tags, since such a walk cannot go on from a block further down. */
    public static Lineage heightAlone(long height) {
        return new Lineage(height, 0, 0);
    }

    boolean hasTags() {
        return near != 0 || far != 0;
    }

    /** The higher of the two blocks that this chain has too. The true fork is at or above it. */
    public Optional<BlockRef> sharedBlock(ChainView snapshot, ShortPoint until) {
        BlockRef nearBlock = snapshot.nearestByHeight(height - NEAR_DEPTH);
        BlockRef farBlock = snapshot.nearestByHeight(height - snapshot.network().securityParameter());
        return Stream.concat(
                        Stream.of(nearBlock).filter(block -> tag(until, block) == near),
                        Stream.of(farBlock).filter(block -> tag(until, block) == far))
                .max(Comparator.comparingLong(BlockRef::slot));
    }

    /**
     * Whether the cursor's chain and this one part more than k blocks below {@code until}. They do if this chain is too short to
     * have a block at that depth, or if its blocks match neither tag. An instance that only lags is too short as well, so the
     * caller must rule that out first.
     */
    public boolean partsBelowK(ChainView snapshot, ShortPoint until) {
        long farHeight = height - snapshot.network().securityParameter();
        return snapshot.tip().height() < farHeight
                || (hasTags()
                        && snapshot.nearestByHeight(farHeight).height() == farHeight
                        && sharedBlock(snapshot, until).isEmpty());
    }

    // With the later block mixed in, nobody can prepare two rivals that share so short a tag.
    private static int tag(ShortPoint until, BlockRef ancestor) {
        return ByteBuffer.wrap(Blake2b.of(Integer.BYTES)
                        .add(until.hashStart())
                        .add(ancestor.hash().bytes())
                        .finish())
                .getInt();
    }
}
