package dev.kedge.query.fairness;

import java.util.concurrent.CompletableFuture;

/** The sender of one request, who may hang up before it is answered. */
public interface Caller {
    /** The sender of the operator's own commands, and of the few small questions that the server asks for itself. */
    Caller OPERATOR = new Caller() {
        @Override
        public String name() {
            return "operator";
        }

        @Override
        public Watch onHangUp(Runnable action) {
            return () -> {};
        }
    };

    /** Once it is closed, its action is not running and will not run again. */
    interface Watch extends AutoCloseable {
        @Override
        void close();
    }

    /** Nobody is left to take the answer. */
    final class HungUp extends RuntimeException {
        public HungUp() {
            super("The caller has hung up", null, false, false);
        }
    }

    /** Requests with the same name have one share between them. */
    String name();

    /**
     * Once the caller has hung up, runs the action on another thread, again and again until the watch is closed. The request's
     * body must not be read meanwhile.
     */
    Watch onHangUp(Runnable action);

    /** The same caller, for work that must be seen through even if it hangs up. */
    default Caller staying() {
        String name = name();
        return new Caller() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public Watch onHangUp(Runnable action) {
                return () -> {};
            }
        };
    }

    /** Fails the wait with {@link HungUp} if the caller hangs up first. The result completes once the watch is closed. */
    default <T> CompletableFuture<T> whilePresent(CompletableFuture<T> wait) {
        if (wait.isDone()) {
            return wait;
        }
        Watch watch = onHangUp(() -> wait.completeExceptionally(new HungUp()));
        return wait.whenComplete((result, failure) -> watch.close());
    }
}
