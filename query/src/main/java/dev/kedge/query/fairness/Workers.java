package dev.kedge.query.fairness;

import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;

/**
 * A few threads for requests that go on after a wait. Callers take turns, so that thousands of one caller's tasks are not all ahead
 * of another's. A task that waits for a {@link java.util.concurrent.CompletableFuture} is given a spare thread meanwhile.
 */
public final class Workers implements AutoCloseable {
    /** More than one caller's share of the requests that may wait for a long turn. */
    private static final int SPARE_THREADS = 64;

    private final ForkJoinPool pool;
    /** The caller whose turn is next comes first. */
    private final Map<String, Queue<Runnable>> tasks = new LinkedHashMap<>();

    public Workers(int threads) {
        pool = new ForkJoinPool(
                threads,
                ForkJoinPool.defaultForkJoinWorkerThreadFactory,
                null,
                true,
                0,
                threads + SPARE_THREADS,
                threads,
                full -> true,
                1,
                TimeUnit.MINUTES);
    }

    public Executor of(Caller caller) {
        return task -> add(caller.name(), task);
    }

    @Override
    public void close() {
        pool.shutdown();
    }

    private synchronized void add(String caller, Runnable task) {
        // The pool is asked first, so that a task that it refuses is not left in a line.
        pool.execute(() -> next().run());
        tasks.computeIfAbsent(caller, name -> new ArrayDeque<>()).add(task);
    }

    private synchronized Runnable next() {
        Map.Entry<String, Queue<Runnable>> first = tasks.entrySet().iterator().next();
        String caller = first.getKey();
        Queue<Runnable> line = first.getValue();
        tasks.remove(caller);
        Runnable task = line.remove();
        if (!line.isEmpty()) {
            tasks.put(caller, line);
        }
        return task;
    }
}
