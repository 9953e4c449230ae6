package dev.kedge.api.node;

import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Shares;
import dev.kedge.query.fairness.Waiting;
import java.time.Duration;
import java.util.function.Supplier;

/** Lets a few requests at once wait for another service, since each of them holds one of the server's threads. */
final class Turns {
    private final Shares places;
    private final String what;

    /** @param what completes "Your share of the" */
    Turns(int count, String what) {
        places = new Shares(count);
        this.what = what;
    }

    <T> T during(Caller caller, Waiting.Interruptible<T> wait, Supplier<Problem> ifTheServerStops) {
        try (Shares.Place turn = places.await(caller, Duration.ofSeconds(1))
                .orElseThrow(() -> new Problem(
                        Problem.Code.OVERLOADED, "Your share of the " + what + " is taken. Try again shortly."))) {
            return wait.call();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw ifTheServerStops.get();
        }
    }
}
