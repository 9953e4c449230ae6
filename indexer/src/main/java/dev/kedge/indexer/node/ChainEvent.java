package dev.kedge.indexer.node;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.decoded.DecodedBlock;

/** A move of a node's chain, with where its tip was at the time. */
public sealed interface ChainEvent {

    BlockRef tip();

    /** The next block. Its body matches its header. */
    record Forward(DecodedBlock block, BlockRef tip) implements ChainEvent {}

    record Backward(Point point, BlockRef tip) implements ChainEvent {}
}
