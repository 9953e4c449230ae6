package dev.kedge.indexer.follow;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.store.write.FirstSync;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells a node that is at the chain's tip from one that is itself still syncing, and whose tip only seems to be the chain's.
 *
 * <p>The chain's clock decides. But a halted network or a replay is never near it, so a node that has all but stood still
 * for a while counts as synced too.
 */
final class NodeProgress {
    /** A node that gains this many blocks before Kedge's patience ends is syncing. */
    private static final int SYNCING_GAIN = 100;

    /** The more has been indexed, the more a mistake costs. */
    private static final Duration PATIENCE_PER_SLOT = Duration.ofNanos(10_000);

    private static final Duration LEAST_PATIENCE = Duration.ofSeconds(1);
    private static final Duration MOST_PATIENCE = Duration.ofMinutes(10);

    private final Network network;
    private final long firstSlot;
    private BlockRef tip;
    private long markedHeight;
    private Instant markedAt;
    private boolean seenSyncing;

    /** @param firstSlot where the index starts */
    NodeProgress(Network network, long firstSlot, BlockRef tip, Instant now) {
        this.firstSlot = firstSlot;
        this.network = network;
        this.tip = tip;
        markedHeight = tip.height();
        markedAt = now;
    }

    /** A node that was syncing when its connection was lost has only restarted. */
    NodeProgress after(@Nullable NodeProgress lastConnection) {
        seenSyncing = lastConnection != null && lastConnection.seenSyncing;
        return this;
    }

    void hear(BlockRef latest, Instant now) {
        boolean leavesGenesis = tip.point().isGenesis() && !latest.point().isGenesis();
        tip = latest;
        if (leavesGenesis || latest.height() >= markedHeight + SYNCING_GAIN) {
            markedHeight = latest.height();
            markedAt = now;
            seenSyncing = true;
        }
    }

    /** @param heardAll whether nothing of the node's is waiting to be read. Else it may be Kedge that has stood still. */
    boolean isSynced(Instant now, boolean heardAll) {
        if (FirstSync.isNearlyOverAt(network, tip.point().slot(), now)) {
            return true;
        }
        // A new node looks for peers first.
        return heardAll && !tip.point().isGenesis() && !now.isBefore(markedAt.plus(patience()));
    }

    private Duration patience() {
        // A public network does not halt, so a node that stops on its way there has only stalled.
        if (seenSyncing && PublicNetwork.withGenesis(network.genesisHash()).isPresent()) {
            return MOST_PATIENCE;
        }
        Duration byLength = PATIENCE_PER_SLOT.multipliedBy(tip.point().slot() - firstSlot);
        return Collections.min(List.of(MOST_PATIENCE, Collections.max(List.of(LEAST_PATIENCE, byLength))));
    }
}
