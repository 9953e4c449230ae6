package dev.kedge.api.http;

import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Shares;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Bounds the requests that hold a thread. A burst waits its turn, as when a block sends every follower back at once. A request is
 * turned away only if the line stands still, or if it has itself waited too long.
 */
final class RequestLimiter {
    /** A request's hold on a thread. */
    final class Turn implements AutoCloseable {
        private final Shares.Place place;

        private Turn(Shares.Place place) {
            this.place = place;
        }

        @Override
        public void close() {
            lastFreed = System.nanoTime();
            place.close();
        }
    }

    private final Shares places;
    private final long longestStall;
    private final long longestWait;
    private volatile long lastFreed = System.nanoTime();

    RequestLimiter(int count, Duration longestStall, Duration longestWait) {
        places = new Shares(count);
        this.longestStall = longestStall.toNanos();
        this.longestWait = longestWait.toNanos();
    }

    /** Empty if the request is turned away. The wait holds no thread. */
    CompletableFuture<Optional<Turn>> enter(Caller caller) {
        CompletableFuture<Optional<Shares.Place>> wait = places.joinLine(caller);
        giveUpInTime(wait, System.nanoTime());
        return caller.whilePresent(wait).thenApply(place -> place.map(Turn::new));
    }

    private void giveUpInTime(CompletableFuture<Optional<Shares.Place>> wait, long arrival) {
        if (wait.isDone()) {
            return;
        }
        long now = System.nanoTime();
        long waited = now - arrival;
        long stalled = Math.min(waited, now - lastFreed);
        long left = Math.min(longestStall - stalled, longestWait - waited);
        if (left <= 0) {
            wait.complete(Optional.empty());
        } else {
            CompletableFuture.delayedExecutor(left, TimeUnit.NANOSECONDS, Runnable::run)
                    .execute(() -> giveUpInTime(wait, arrival));
        }
    }
}
