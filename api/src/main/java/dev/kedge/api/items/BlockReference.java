package dev.kedge.api.items;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.store.read.Snapshot;

@Doc("A block. The genesis pseudo-block has slot and height -1.")
public record BlockReference(
        String hash,
        long slot,
        long height,
        @Doc("ISO 8601, in UTC.") String time) {

    public static BlockReference of(Snapshot snapshot, BlockRef block) {
        return of(block, snapshot.network().timeline());
    }

    public static BlockReference of(BlockRef block, Timeline timeline) {
        return new BlockReference(
                block.hash().hex(),
                block.slot(),
                block.height(),
                timeline.timeOf(block.slot()).toString());
    }
}
