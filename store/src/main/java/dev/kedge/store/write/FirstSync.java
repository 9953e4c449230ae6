package dev.kedge.store.write;

import dev.kedge.cardano.network.Network;
import dev.kedge.store.blocks.StoredChain;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.holdings.HoldingWindow;
import dev.kedge.store.network.StoredOrigin;
import java.time.Duration;
import java.time.Instant;

/**
 * Decides when the bulk load of an index begins and ends. Meanwhile its B-trees are put off, and nothing is served.
 *
 * @param beforeEnd what must be done while nothing is served yet
 */
public record FirstSync(WriterSession session, DeferredIndexes indexes, Runnable beforeEnd) {
    /** Beyond this many blocks, a first sync is quicker with its B-trees built afterwards. */
    public static final int SHORT_BLOCKS = 1_000;

    /** About a thousand blocks. So few are written quickly with every B-tree in place. */
    private static final Duration NEAR = Duration.ofHours(6);

    /** No fork reaches blocks that are old, and those that follow would soon push all k of them out of the holding tables. */
    private static final int OLD_BLOCKS_IN_HOLDING_WINDOW = 100;

    /** Whether the time of this slot says that little of the chain is still to come. */
    public static boolean isNearlyOverAt(Network network, long slot, Instant now) {
        return slot >= network.timeline().lastSlotBy(now.minus(NEAR));
    }

    public boolean isUnderWay() {
        return !indexes.pending().isEmpty();
    }

    /** The caller knows that a long way lies ahead. */
    public void restartIfShort() {
        if (isShort()) {
            session.run(() -> DeferredIndexes.defer(session.connection()));
        }
    }

    /** Builds the B-trees once no more blocks are at hand. Behind old blocks, the holding tables start with a short window. */
    public void end() {
        if (isUnderWay()) {
            beforeEnd.run();
        }
        if (!isNearlyOver()) {
            session.run(() -> HoldingWindow.startShort(session.sql(), OLD_BLOCKS_IN_HOLDING_WINDOW));
        }
        indexes.buildAll();
    }

    /** A sync that trouble has stopped stays open if its B-trees would take long to build, and much is still to come. */
    public void endUnlessFarToGo() {
        if (isShort() || isNearlyOver()) {
            end();
        }
    }

    private boolean isShort() {
        return session.get(() -> new StoredChain(session.sql()).below(SHORT_BLOCKS))
                .isEmpty();
    }

    private boolean isNearlyOver() {
        return session.get(() -> {
            long tip = new StoredChain(session.sql()).tip().map(ChainLink::slot).orElse(0L);
            return StoredOrigin.read(session.sql())
                    .filter(origin -> isNearlyOverAt(origin.network(), tip, Instant.now()))
                    .isPresent();
        });
    }
}
