package dev.kedge.query.fairness;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Holds a request's thread, but no longer than its caller stays. Each method throws {@link Caller.HungUp} if the caller leaves. */
public final class Waiting {
    /** A call that ends when its thread is interrupted. */
    public interface Interruptible<T> {
        T call() throws InterruptedException;
    }

    private Waiting() {}

    /** At the time limit, the wait is completed with {@code otherwise}. */
    public static <T> T forAtMost(Duration longest, Caller caller, CompletableFuture<T> wait, T otherwise) {
        try {
            return caller.whilePresent(wait.completeOnTimeout(otherwise, longest.toNanos(), TimeUnit.NANOSECONDS))
                    .join();
        } catch (CompletionException failure) {
            throw failure.getCause() instanceof Caller.HungUp hungUp ? hungUp : failure;
        }
    }

    public static <T> T during(Caller caller, Interruptible<T> wait) throws InterruptedException {
        Thread waiter = Thread.currentThread();
        AtomicBoolean hungUp = new AtomicBoolean();
        try (Caller.Watch watch = caller.onHangUp(() -> {
            hungUp.set(true);
            waiter.interrupt();
        })) {
            return wait.call();
        } catch (InterruptedException | RuntimeException failure) {
            if (hungUp.get()) {
                throw new Caller.HungUp();
            }
            throw failure;
        } finally {
            if (hungUp.get()) {
                // The thread goes on to serve other requests.
                Thread.interrupted();
            }
        }
    }

    public static void pause(Duration length, Caller caller) {
        forAtMost(length, caller, new CompletableFuture<>(), true);
    }
}
