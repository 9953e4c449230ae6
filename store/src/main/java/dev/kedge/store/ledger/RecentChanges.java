package dev.kedge.store.ledger;

import dev.kedge.cardano.Hash;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.LedgerState;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The changes of the last blocks, with which the ledger in memory follows a fork. It keeps what a bounded share of the heap holds. */
final class RecentChanges {
    private static final int MOST_CHANGES = 300_000;

    /** A boundary's changes hold on to a whole snapshot. */
    private static final int ACCOUNTS_TO_A_CHANGE = 8;

    private record Step(@Nullable Hash parent, List<Change> changes, long weight) {}

    private final Deque<Step> steps = new ArrayDeque<>();
    private final int mostBlocks;
    private @Nullable Hash tip;
    private long weight;

    /** @param tip the last block that the state has; null before genesis */
    RecentChanges(@Nullable Hash tip, int mostBlocks) {
        this.tip = tip;
        this.mostBlocks = mostBlocks;
    }

    void add(Hash block, List<Change> changes) {
        Step step = new Step(
                tip,
                changes,
                changes.stream().mapToLong(RecentChanges::weightOf).sum());
        steps.addLast(step);
        weight += step.weight;
        tip = block;
        // The newest stays whatever it weighs, since most forks undo one block.
        while (steps.size() > mostBlocks || (weight > MOST_CHANGES && steps.size() > 1)) {
            weight -= steps.removeFirst().weight;
        }
    }

    /** Brings the state back to just after this block. False if that is further back than is kept, and the state is then of no use. */
    boolean rewind(LedgerState state, Hash block) {
        while (!block.equals(tip) && !steps.isEmpty()) {
            Step step = steps.removeLast();
            state.undo(step.changes);
            weight -= step.weight;
            tip = step.parent;
        }
        return block.equals(tip);
    }

    private static long weightOf(Change change) {
        return 1L
                + (change instanceof Change.TakeSnapshot snapshot
                        ? snapshot.dropped().size() / ACCOUNTS_TO_A_CHANGE
                        : 0);
    }
}
