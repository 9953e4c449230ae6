package dev.kedge.simulator.chain;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The transactions that a fork undid, waiting for a place on the new branch. */
final class Mempool {
    /** Bounds memory: transactions older than this many are undone without coming back. */
    private static final int CAPACITY = 5000;

    private static final double LOST = 0.15;

    private final Dice dice;
    private final Shelves shelves;
    private final Deque<Candidate> latest = new ArrayDeque<>();
    private final Deque<Candidate> waiting = new ArrayDeque<>();

    Mempool(Dice dice, Shelves shelves) {
        this.dice = dice;
        this.shelves = shelves;
    }

    void included(Candidate candidate) {
        latest.addLast(candidate);
        if (latest.size() > CAPACITY) {
            latest.removeFirst();
        }
    }

    /** Takes back the chain's last transaction. */
    void undone() {
        Candidate candidate = latest.pollLast();
        if (candidate != null && !dice.chance(LOST)) {
            waiting.addFirst(candidate);
            if (waiting.size() > CAPACITY) {
                waiting.removeLast();
            }
        }
    }

    /** The oldest that is still valid. Those before it have expired, lost an input or no longer fit the ledger, and are dropped. */
    @Nullable
    Candidate take(long slot) {
        while (!waiting.isEmpty()) {
            Candidate candidate = waiting.removeFirst();
            if (candidate.validFrom() <= slot
                    && slot < candidate.ttl()
                    && shelves.admits(candidate)
                    && candidate.facts().stillHold()) {
                return candidate;
            }
        }
        return null;
    }
}
