package dev.kedge.api.http;

import static dev.kedge.query.fairness.Caller.OPERATOR;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class RequestLimiterTest {
    private static final Duration LONG = Duration.ofHours(1);
    private static final Duration BRIEF = Duration.ofMillis(20);

    @Test
    void aBurstWaitsItsTurn() {
        RequestLimiter turns = new RequestLimiter(1, LONG, LONG);
        RequestLimiter.Turn first = take(turns);
        CompletableFuture<Optional<RequestLimiter.Turn>> next = turns.enter(OPERATOR);
        assertThat(next).isNotDone();
        first.close();
        assertThat(next.join()).isPresent();
    }

    @Test
    void aLineThatDoesNotMoveOrDoesNotEndIsRefused() {
        for (RequestLimiter turns : List.of(new RequestLimiter(1, BRIEF, LONG), new RequestLimiter(1, LONG, BRIEF))) {
            RequestLimiter.Turn first = take(turns);
            assertThat(turns.enter(OPERATOR).join()).isEmpty();
            first.close();
            take(turns);
        }
    }

    @Test
    void anOverloadThatIsOverDoesNotCountAgainstTheNextBurst() {
        Duration longestWait = Duration.ofMillis(100);
        RequestLimiter turns = new RequestLimiter(8, LONG, longestWait);
        List<RequestLimiter.Turn> held =
                List.of(take(turns), take(turns), take(turns), take(turns), take(turns), take(turns));
        assertThat(turns.enter(OPERATOR).join()).isEmpty();
        held.get(0).close();
        take(turns);

        long arrival = System.nanoTime();
        assertThat(turns.enter(OPERATOR).join()).isEmpty();
        assertThat(Duration.ofNanos(System.nanoTime() - arrival))
                .as("the wait that it was allowed")
                .isGreaterThanOrEqualTo(longestWait);
    }

    private static RequestLimiter.Turn take(RequestLimiter turns) {
        return turns.enter(OPERATOR).getNow(Optional.empty()).orElseThrow();
    }
}
