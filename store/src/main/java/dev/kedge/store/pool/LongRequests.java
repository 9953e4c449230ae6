package dev.kedge.store.pool;

import dev.kedge.cardano.Plural;
import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Shares;
import java.util.Optional;

/** The part of the connections that long requests may hold, so that they never stop the quick ones. */
final class LongRequests {
    /** Each waiter holds a thread, and most of those must be left for quick requests. */
    private static final int MAX_WAITING = 64;

    private final int mostAtOnce;
    private final Shares turns;
    private final Shares placesInLine = new Shares(MAX_WAITING);

    LongRequests(int connections) {
        mostAtOnce = Math.max(1, connections / 3);
        turns = new Shares(mostAtOnce);
    }

    Optional<Shares.Place> tryEnter(Caller caller) {
        return turns.tryTake(caller);
    }

    /** Waits for a turn. Refuses the request as overload if the line is too long, or too slow. */
    Shares.Place enter(Caller caller) {
        try (Shares.Place inLine = placesInLine.tryTake(caller).orElseThrow(this::overloaded)) {
            return turns.await(caller, Lease.TIME_LIMIT).orElseThrow(this::overloaded);
        }
    }

    private Problem overloaded() {
        return new Problem(
                Problem.Code.OVERLOADED,
                "This is a long request, and others like it hold your share of the "
                        + Plural.of(mostAtOnce, "connection")
                        + " for those. Try again shortly, or narrow it; cursors stay good.");
    }
}
