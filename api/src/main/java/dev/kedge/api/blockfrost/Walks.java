package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.github.benmanes.caffeine.cache.RemovalCause;
import com.github.benmanes.caffeine.cache.Ticker;
import dev.kedge.cardano.Hash;
import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Shares;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Remembers for a few seconds how far each caller has got in each list, so that numbered pages neither skip nor repeat a row. */
final class Walks {
    static final Duration BETWEEN_PAGES = Duration.ofSeconds(5);

    private static final Duration WHILE_IN_USE = Duration.ofDays(1);
    /** A walk takes 8 KB at the most. */
    private static final long MOST_WALKS = Runtime.getRuntime().maxMemory() >> 14;

    private record Entry(PageRequests requests, Shares.Place place, int underWay) {
        Entry plus(int change) {
            return new Entry(requests, place, underWay + change);
        }
    }

    private final Ticker clock;
    private final Shares room;
    private final Cache<Hash, Entry> byCallerAndList;

    Walks(Ticker clock) {
        this(clock, MOST_WALKS);
    }

    Walks(Ticker clock, long mostWalks) {
        this.clock = clock;
        room = new Shares(mostWalks);
        byCallerAndList = Caffeine.newBuilder()
                .ticker(clock)
                .expireAfter(
                        Expiry.writing((Hash key, Entry entry) -> entry.underWay() > 0 ? WHILE_IN_USE : BETWEEN_PAGES))
                .evictionListener((@Nullable Hash key, @Nullable Entry entry, RemovalCause cause) ->
                        requireNonNull(entry).place().close())
                .executor(Runnable::run)
                .build();
    }

    /** The seconds count from the end of a page, so the time that a request spends in Kedge does not end its walk. */
    <T> T during(Caller caller, Hash callerAndList, Function<PageRequests, T> request) {
        Entry entry = Retries.of(caller, () -> enter(caller, callerAndList));
        try {
            return request.apply(entry.requests());
        } finally {
            byCallerAndList.asMap().computeIfPresent(callerAndList, (key, now) -> now.plus(-1));
        }
    }

    private Entry enter(Caller caller, Hash callerAndList) {
        Entry entry = byCallerAndList
                .asMap()
                .compute(
                        callerAndList,
                        (key, known) -> known != null
                                ? known.plus(1)
                                : room.tryTake(caller)
                                        .map(place -> new Entry(new PageRequests(clock::read), place, 1))
                                        .orElse(null));
        if (entry == null) {
            byCallerAndList.cleanUp();
            throw new Problem(
                    Problem.Code.OVERLOADED,
                    "Your share of the lists being paged is taken. Try again in a few seconds.");
        }
        return entry;
    }
}
