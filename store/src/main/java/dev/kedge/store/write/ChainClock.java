package dev.kedge.store.write;

import dev.kedge.cardano.network.Network;
import java.time.Duration;
import java.time.Instant;

/** Judges by the time of a slot whether a first sync is nearly over. */
public final class ChainClock {
    /** About a thousand blocks. So few are written quickly with every B-tree in place. */
    private static final Duration NEAR = Duration.ofHours(6);

    private ChainClock() {}

    public static boolean isNear(Network network, long slot, Instant now) {
        return slot >= network.timeline().lastSlotBy(now.minus(NEAR));
    }
}
