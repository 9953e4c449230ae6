package dev.kedge.client;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Decides whether one request is sent again after a failure, and when. */
interface Patience {
    /** A request may succeed later after these statuses. 0 stands for a lost connection, which a proxy reports as 502 or 504. */
    Set<Integer> PASSING = Set.of(0, 429, 502, 503, 504);

    /** Gives the pause before the next try, or nothing to give up. */
    Optional<Duration> after(KedgeApiException failure, @Nullable Duration retryAfter);

    /** Called when the request has succeeded. */
    default void answered() {}

    /** An ordinary call is repeated a limited number of times, and gives up if it is asked to wait for over a minute. */
    final class Bounded implements Patience {
        private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

        private final int retries;
        private final Set<Integer> repeatedAfter;
        private int tried;

        Bounded(int retries, Set<Integer> repeatedAfter) {
            this.retries = retries;
            this.repeatedAfter = repeatedAfter;
        }

        @Override
        public Optional<Duration> after(KedgeApiException failure, @Nullable Duration retryAfter) {
            Duration pause = retryAfter == null ? Duration.ofMillis(100L << Math.min(tried, 7)) : retryAfter;
            boolean repeats = tried++ < retries
                    && repeatedAfter.contains(failure.status())
                    && pause.compareTo(LONGEST_PAUSE) <= 0;
            return repeats ? Optional.of(pause) : Optional.empty();
        }
    }

    /**
     * A follower's request is repeated for as long as an outage lasts, and its listener is told. All requests of one follower
     * share an instance, because an outage ends only when one of them succeeds or reports a rollback.
     */
    final class Endless implements Patience {
        private static final long LONGEST_BACK_OFF_MILLIS = 10_000;
        private static final long LONGEST_RETRY_AFTER_MILLIS = 3_600_000;

        private final OutageListener listener;
        private @Nullable Outage outage;

        Endless(OutageListener listener) {
            this.listener = listener;
        }

        /** A server or a proxy uses the statuses from 502 on to say that it cannot answer for now. */
        static boolean isOutage(KedgeApiException failure) {
            return PASSING.contains(failure.status()) || failure.status() >= 502;
        }

        @Override
        public Optional<Duration> after(KedgeApiException failure, @Nullable Duration retryAfter) {
            if (!isOutage(failure)) {
                if (failure instanceof RolledBackException) {
                    answered();
                }
                return Optional.empty();
            }
            Outage now = outage == null
                    ? new Outage(failure, Instant.now(), 1)
                    : new Outage(failure, outage.since(), outage.failures() + 1);
            outage = now;
            listener.onOutage(now);
            // The pause is partly random, so that a server's followers do not all come back at once.
            long longest = Math.min(100L << Math.min(now.failures(), 7), LONGEST_BACK_OFF_MILLIS);
            long asked = retryAfter == null ? 0 : Math.min(retryAfter.toMillis(), LONGEST_RETRY_AFTER_MILLIS);
            return Optional.of(Duration.ofMillis(
                    Math.max(asked, ThreadLocalRandom.current().nextLong(longest / 2, longest))));
        }

        @Override
        public void answered() {
            Outage ended = outage;
            outage = null;
            if (ended != null) {
                listener.onRecovery(ended);
            }
        }
    }
}
