package dev.kedge.indexer.follow;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.wire.ChainSync;
import dev.kedge.cardano.wire.Points;
import dev.kedge.indexer.node.NodeClient;
import dev.kedge.node.PeerException;
import dev.kedge.store.blocks.StoredChain;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.write.FirstSync;
import dev.kedge.store.write.IndexWriter;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Finds where the index and a node's chain meet, and decides whether that node is worth following. */
record Intersection(IndexWriter writer, NodeClient client, FollowSettings settings) {
    /** With so many ahead, a short index is better off not served until the end. */
    private static final int LONG_WAY_BLOCKS = 100_000;

    /** @param longWayAhead whether an index that was served, and is short, should go back to its first sync */
    record Found(BlockRef tip, boolean longWayAhead) {}

    /** Leaves the client at the intersection, and the index started. */
    Found find() throws InterruptedException {
        Optional<ChainLink> tip = writer.read(StoredChain::tip);
        if (tip.isEmpty()) {
            return start();
        }
        List<Point> points =
                writer.read(chain -> chain.pointsToOffer(settings.network().securityParameter()));
        ChainSync.Intersect answer = client.intersect(points);
        Long height = tip.get().height();
        if (height != null
                ? answer.tip().height() < height
                : answer.tip().point().slot()
                        < Objects.requireNonNullElse(tip.get().slot(), 0L)) {
            throw new PeerException("is behind the index, at height "
                    + answer.tip().height() + ". Nothing was undone; waiting for it to catch up");
        }
        Point point = answer.point();
        if (point == null) {
            if (height != null || !(settings.since() instanceof Since.NodesTip)) {
                throw new RefusedChainException(
                        "the node's chain has none of the index's blocks, and the index starts mid-chain."
                                + " Check the node; if it is right, the index started on a dead fork: start again with an empty one.");
            }
            // The tip that the index was to start after has been rolled back, and no block was stored yet.
            writer.clear();
            return start();
        }
        // The point k blocks down was offered, so the fork is no higher than an answer below it.
        long depth = writer.read(chain -> chain.find(point).map(chain::depthOf).orElse(0L));
        settings.requireWithinK(depth);
        int longWay = isLongAgo(point) ? FirstSync.SHORT_BLOCKS : LONG_WAY_BLOCKS;
        return new Found(answer.tip(), height != null && answer.tip().height() - height > longWay);
    }

    private Found start() throws InterruptedException {
        Point since = Points.ORIGIN;
        if (settings.since() instanceof Since.After after) {
            since = after.point();
        } else if (settings.since() instanceof Since.NodesTip) {
            since = client.intersect(List.of(Points.ORIGIN)).tip().point();
        }
        ChainSync.Intersect answer = client.intersect(List.of(since));
        if (answer.point() == null) {
            throw new PeerException("does not have block " + since
                    + ", where the index is to start. Check --since, and that the node is in sync");
        }
        if (since.isGenesis()) {
            writer.startAtGenesis(
                    settings.genesis().get(), answer.tip().height() > FirstSync.SHORT_BLOCKS || isLongAgo(since));
        } else {
            // About one slot in twenty has a block.
            writer.startAfter(
                    settings.network(),
                    since.hash(),
                    since.slot(),
                    answer.tip().point().slot() - since.slot() > 20L * FirstSync.SHORT_BLOCKS || isLongAgo(since));
        }
        return new Found(answer.tip(), false);
    }

    /** A node that is itself syncing does not know how far the chain goes. A private network may have been idle, a public one not. */
    private boolean isLongAgo(Point since) {
        return PublicNetwork.withGenesis(settings.network().genesisHash()).isPresent()
                && !FirstSync.isNearlyOverAt(settings.network(), since.slot(), Instant.now());
    }
}
