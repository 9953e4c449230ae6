package dev.kedge.api.blockfrost;

import dev.kedge.api.http.AuthorizerFailure;
import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Waiting;
import java.time.Duration;
import java.util.Set;
import java.util.function.Supplier;

/** Waits out overload and a lost database for a while, since some SDKs show any error as an empty wallet. */
final class Retries {
    private static final Set<Problem.Code> PASSING = Set.of(Problem.Code.OVERLOADED, Problem.Code.UNAVAILABLE);
    private static final Duration LONGEST = Duration.ofSeconds(10);
    private static final Duration PAUSE = Duration.ofMillis(200);

    private Retries() {}

    static <T> T of(Caller caller, Supplier<T> request) {
        long deadline = System.nanoTime() + LONGEST.toNanos();
        while (true) {
            try {
                return request.get();
            } catch (Problem refusal) {
                boolean passing = PASSING.contains(refusal.code()) && !(refusal instanceof AuthorizerFailure);
                if (!passing || System.nanoTime() - deadline > 0) {
                    throw refusal;
                }
                Waiting.pause(PAUSE, caller);
            }
        }
    }
}
