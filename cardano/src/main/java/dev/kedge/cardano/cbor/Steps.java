package dev.kedge.cardano.cbor;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** Takes the place of recursion in reading nested data, which the ledger lets be thousands deep. The step added last runs first. */
public final class Steps {
    private final Deque<Runnable> waiting = new ArrayDeque<>();

    private Steps() {}

    /** Runs the first step, and then all that it and the others add. */
    public static void run(Consumer<Steps> first) {
        Steps steps = new Steps();
        first.accept(steps);
        while (!steps.waiting.isEmpty()) {
            steps.waiting.pop().run();
        }
    }

    public void add(Runnable step) {
        waiting.push(step);
    }

    /** Runs a step for each item of an array or entry of a map. What one item adds runs before the next item is read. */
    public void addForEach(CborReader.Items items, Runnable readItem) {
        add(() -> {
            if (items.next()) {
                addForEach(items, readItem);
                readItem.run();
            }
        });
    }
}
