package dev.kedge.query.view;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockName;
import dev.kedge.cardano.chain.BlockRef;
import java.util.Optional;

/** Finds blocks on an index's chain. Epoch boundary blocks are not among them. */
public interface Blocks {
    Optional<BlockRef> tip();

    /** This is genesis, unless the index starts mid-chain. */
    Optional<BlockRef> oldest();

    Optional<BlockRef> withHash(Hash hash);

    /** The block before the epoch boundary block with this hash. */
    Optional<BlockRef> beforeBoundary(Hash hash);

    Optional<BlockRef> atSlot(long slot);

    Optional<BlockRef> atHeight(long height);

    Optional<BlockRef> lastBySlot(long slot);

    Optional<BlockRef> firstBySlot(long slot);

    /** After genesis, at -1, a network with Byron blocks goes on at height 1. */
    Optional<BlockRef> lastByHeight(long height);

    /** What became of a block that is not on the chain. */
    BlockStatus undone(Hash hash);

    /** What became of a block that is not on the chain, and of which a cursor has the slot and the start of the hash. */
    BlockStatus undone(long slot, byte[] hashStart);

    default Optional<BlockRef> named(BlockName name) {
        Hash hash = name.hash();
        return hash == null ? atHeight(name.height()) : withHash(hash);
    }

    /** The block this many places below another, genesis included. */
    default Optional<BlockRef> below(BlockRef block, long count) {
        long height = block.height() - count;
        // Height -1 is one place too far down where genesis is followed by height 1.
        boolean pastGenesis = height < 0 && count > 0 && atHeight(0).isEmpty();
        return pastGenesis ? Optional.empty() : lastByHeight(height);
    }
}
