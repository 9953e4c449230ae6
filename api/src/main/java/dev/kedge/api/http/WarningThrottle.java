package dev.kedge.api.http;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** Lets one warning through every ten seconds, since a service that is down fails every request. Safe from any thread. */
public final class WarningThrottle {
    private static final long BETWEEN_WARNINGS = Duration.ofSeconds(10).toNanos();

    private final AtomicLong lastWarning = new AtomicLong(System.nanoTime() - BETWEEN_WARNINGS);

    public boolean isDue() {
        long last = lastWarning.get();
        return System.nanoTime() - last >= BETWEEN_WARNINGS && lastWarning.compareAndSet(last, System.nanoTime());
    }
}
