package dev.kedge.indexer.node;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.wire.NodeTip;
import dev.kedge.indexer.decode.DecodedBlock;

/** A move of a node's chain, with where its tip was at the time. */
public sealed interface ChainEvent {

    NodeTip tip();

    /** The next block. Its body matches its header. */
    record Forward(DecodedBlock block, NodeTip tip) implements ChainEvent {}

    record Backward(Point point, NodeTip tip) implements ChainEvent {}
}
