package dev.kedge.api.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kedge.query.Problem;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.Collectors;

/** A token bucket for each key, and for each network address of callers without one. It holds one second's requests. */
final class RateLimits {
    static final int MAX_BUCKETS = 100_000;
    private static final long SECOND = Duration.ofSeconds(1).toNanos();

    /** A bucket outlives a reload that leaves its rate alone. */
    private record Client(String name, double perSecond) {}

    private static final class Exceeded extends Problem {
        private final long secondsToWait;

        Exceeded(String detail, long secondsToWait) {
            super(Code.RATE_LIMITED, detail);
            this.secondsToWait = secondsToWait;
        }

        @Override
        public long retryAfterSeconds() {
            return secondsToWait;
        }
    }

    // Keys have a cache of their own, so that a crowd of addresses cannot push a key's bucket out.
    private final Cache<Client, Bucket> ofKeys = buckets();
    private final Cache<Client, Bucket> ofAddresses = buckets();

    /** Counts a request, or refuses it with a 429. */
    void take(Rules.Grant grant, String address) {
        Double rate = grant.requestsPerSecond();
        if (rate == null) {
            return;
        }
        String key = grant.key();
        ConsumptionProbe probe = (key == null ? ofAddresses : ofKeys)
                .get(new Client(key == null ? network(address) : key, rate), RateLimits::bucket)
                .tryConsumeAndReturnRemaining(1);
        if (!probe.isConsumed()) {
            throw new Exceeded(
                    "The limit " + (key == null ? "without a key" : "for this key") + " is "
                            + BigDecimal.valueOf(rate).stripTrailingZeros().toPlainString()
                            + (rate == 1 ? " request" : " requests")
                            + " per second. Wait as Retry-After says; cursors stay good.",
                    1 + probe.getNanosToWaitForRefill() / SECOND);
        }
    }

    long addressesKept() {
        ofAddresses.cleanUp();
        return ofAddresses.estimatedSize();
    }

    // One IPv6 host has a whole /64 to choose from. Java writes all eight groups.
    static String network(String address) {
        return Arrays.stream(address.split(":", -1)).limit(4).collect(Collectors.joining(":"));
    }

    private static Cache<Client, Bucket> buckets() {
        return Caffeine.newBuilder()
                .maximumSize(MAX_BUCKETS)
                .expireAfterAccess(Duration.ofMinutes(20))
                .executor(Runnable::run)
                .build();
    }

    private static Bucket bucket(Client client) {
        return Bucket.builder()
                .withNanosecondPrecision()
                .addLimit(limit -> limit.capacity((long) Math.ceil(client.perSecond()))
                        .refillGreedy(1, Duration.ofNanos((long) (SECOND / client.perSecond()))))
                .build();
    }
}
