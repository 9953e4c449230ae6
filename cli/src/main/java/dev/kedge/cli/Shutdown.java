package dev.kedge.cli;

import dev.kedge.store.write.IndexWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Lets a command finish in good order when the process is asked to stop. */
final class Shutdown {
    private static final Duration PATIENCE = Duration.ofSeconds(25);
    private static final Duration TO_RETURN = Duration.ofSeconds(2);

    private final CountDownLatch requested = new CountDownLatch(1);
    private final CompletableFuture<Integer> status = new CompletableFuture<>();
    private final List<Runnable> actions = new ArrayList<>();

    /** On SIGTERM or Ctrl-C, waits for {@link #exit} and ends with the command's own status. */
    static Shutdown onSignal() {
        Shutdown shutdown = new Shutdown();
        Runtime.getRuntime()
                .addShutdownHook(new Thread(
                        () -> {
                            // A command that ended by itself has its status already, and halting would cut other hooks
                            // short.
                            if (!shutdown.status.isDone()) {
                                Runtime.getRuntime().halt(shutdown.stop(PATIENCE));
                            }
                        },
                        "shutdown"));
        return shutdown;
    }

    /**
     * Makes the request, and gives the command's status, or 1 if that does not come in time. The embedded PostgreSQL is waited
     * for however long it takes, because systemd and Docker kill whatever outlives this process.
     */
    int stop(Duration patience) {
        request();
        statusWithin(patience);
        DatabaseOptions.Database.closeAllEmbedded();
        return statusWithin(TO_RETURN);
    }

    private int statusWithin(Duration limit) {
        return status.copy()
                .completeOnTimeout(1, limit.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    synchronized void request() {
        if (!isRequested() && !status.isDone()) {
            requested.countDown();
            actions.forEach(Runnable::run);
        }
    }

    boolean isRequested() {
        return requested.getCount() == 0;
    }

    /** Runs at once if the request has come already. */
    synchronized void onRequest(Runnable action) {
        actions.add(action);
        if (isRequested()) {
            action.run();
        }
    }

    /** Makes the request interrupt the calling thread, and whatever the writer is doing. */
    void interrupts(IndexWriter writer) {
        onRequest(Thread.currentThread()::interrupt);
        onRequest(writer::cancel);
    }

    void await() throws InterruptedException {
        requested.await();
    }

    /** Waits for the request, or for work that should never end; if that fails, so does this. */
    void awaitOr(CompletableFuture<?> work) {
        CompletableFuture<Boolean> asked = new CompletableFuture<>();
        onRequest(() -> asked.complete(true));
        try {
            CompletableFuture.anyOf(asked, work).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof Error error ? error : new AssertionError(e.getCause());
        }
    }

    void exit(int code) {
        status.complete(code);
        System.exit(code);
    }
}
