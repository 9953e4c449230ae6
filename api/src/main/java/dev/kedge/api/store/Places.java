package dev.kedge.api.store;

import dev.kedge.api.http.Problem;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Bounds the requests under way. A burst waits its turn, as when a block sends every follower back at once. Overload, which
 * is a line that does not move or does not end, is refused at once.
 */
final class Places {
    private final int count;
    private final long longestStall;
    private final long longestBurst;
    private int taken;
    private boolean crowded;
    private long crowdedSince;
    private long lastFreed;

    Places(int count, Duration longestStall, Duration longestBurst) {
        this.count = count;
        this.longestStall = longestStall.toNanos();
        this.longestBurst = longestBurst.toNanos();
    }

    /** A 503 if there is no place. */
    synchronized void take() {
        if (taken == count && !crowded) {
            crowded = true;
            crowdedSince = System.nanoTime();
            lastFreed = crowdedSince;
        }
        try {
            while (taken == count && patience() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, patience());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        if (taken == count) {
            throw new Problem(
                    Problem.Code.OVERLOADED,
                    count + " requests are under way already. Try again shortly; cursors stay good.");
        }
        taken++;
    }

    synchronized void free() {
        taken--;
        lastFreed = System.nanoTime();
        crowded &= taken > count / 2;
        notify();
    }

    private long patience() {
        long now = System.nanoTime();
        return Math.min(lastFreed + longestStall - now, crowdedSince + longestBurst - now);
    }
}
