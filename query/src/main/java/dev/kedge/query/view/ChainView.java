package dev.kedge.query.view;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.network.Network;
import dev.kedge.query.coverage.Coverage;
import java.util.Optional;

/** All that paging needs to know of an index. It does not change during a request. */
public interface ChainView {
    Origin origin();

    /** A request must say here what it is about before it reads any more than blocks. */
    Coverage coverage();

    BlockRef tip();

    /** What to answer as of. A request that starts again keeps it while it is on the chain, or it might chase the tip for ever. */
    BlockRef tipAtArrival();

    Blocks blocks();

    Optional<BlockRef> blockAt(long slot);

    /** Says that {@link #blockAt} will be asked for this slot, so that the question can travel with an earlier one. */
    default void expectBlockAt(long slot) {}

    default Optional<BlockRef> blockWith(Hash hash) {
        return blocks().withHash(hash);
    }

    /** The block this many below one that is on the chain, or the oldest block if the chain is shorter. */
    BlockRef ancestor(BlockRef block, int depth);

    /** Saves a later {@link #blockAt} its query. */
    BlockRef remember(BlockRef block);

    /** The position of the transaction that a walk starts after, if it is on the chain. The walk takes it to be in this block. */
    Optional<Long> positionOfAnchor(Hash tx, BlockRef block);

    default Network network() {
        return origin().network();
    }

    /** The block at this height, or the nearest below it; the oldest block if the index starts above it. */
    default BlockRef nearestByHeight(long height) {
        return blocks().lastByHeight(height).or(() -> blocks().oldest()).orElseThrow();
    }
}
