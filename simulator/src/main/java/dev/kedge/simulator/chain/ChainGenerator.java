package dev.kedge.simulator.chain;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a Conway chain block by block, with forks, in bounded memory. The same shape and calls give the same bytes.
 * Hashes, unspent inputs and value follow the ledger's rules; signatures, scripts and the state behind certificates do
 * not. Not thread-safe.
 */
public final class ChainGenerator {
    private static final int PROTOCOL_VERSION = 10;
    private static final double EMPTY_BLOCKS = 0.1;

    /** @param changes to the shelves, one per transaction */
    private record Step(@Nullable Header parent, long slot, List<Effect> changes) {}

    private final ChainShape shape;
    private final Dice dice;
    private final Genesis genesis;
    private final Cast cast;
    private final Shelves shelves;
    private final Mempool mempool;
    private final Composer composer;
    private final Deque<Step> journal = new ArrayDeque<>();
    private final Deque<Long> slotsToReuse = new ArrayDeque<>();
    private @Nullable Header tip;
    private long transactionCount;

    public ChainGenerator(ChainShape shape) {
        this.shape = shape;
        Population population = new Population(shape);
        TestNetwork network = new TestNetwork(shape, population);
        dice = new Dice(shape, 1);
        genesis = network.genesis();
        cast = population.cast();
        shelves = new Shelves(dice, network.coins());
        mempool = new Mempool(dice, shelves);
        composer = new Composer(shape, genesis.network().timeline(), dice, population, shelves);
    }

    public Genesis genesis() {
        return genesis;
    }

    public Cast cast() {
        return cast;
    }

    /** Null at genesis. */
    public @Nullable Header tip() {
        return tip;
    }

    /** Counts the transactions on the present branch, with the failed ones and without the initial funds. */
    public long transactionCount() {
        return transactionCount;
    }

    /** How deep {@link #undo} can go now: blocks that were once k below the tip are final. */
    public int undoableDepth() {
        return journal.size();
    }

    public ForgedBlock next() {
        return next(
                slotsToReuse.isEmpty() ? tipSlot() + 1 + dice.count(shape.meanSlots() - 1.0) : slotsToReuse.getFirst());
    }

    /** The next block, in this slot after the tip's. */
    public ForgedBlock next(long slot) {
        return next(slot, List.of());
    }

    /** Makes the next block in this slot, and ends it with the caller's transactions, which must not touch the generator's outputs. */
    public ForgedBlock next(long slot, List<ForgedTx> others) {
        if (slot <= tipSlot()) {
            throw new IllegalArgumentException("Slot " + slot + " is not after the tip's slot " + tipSlot());
        }
        while (!slotsToReuse.isEmpty() && slotsToReuse.getFirst() <= slot) {
            slotsToReuse.removeFirst();
        }
        List<ForgedTx> transactions = new ArrayList<>();
        List<Effect> changes = new ArrayList<>();
        for (int left = blockSize(); left > 0; left--) {
            Candidate returning = dice.chance(0.9) ? mempool.take(slot) : null;
            Candidate candidate = returning != null ? returning : composer.compose(slot);
            changes.add(shelves.apply(candidate.effect()));
            mempool.included(candidate);
            transactions.add(candidate.tx());
        }
        journal.addLast(new Step(tip, slot, changes));
        if (journal.size() > shape.securityParameter()) {
            journal.removeFirst();
        }
        transactionCount += transactions.size();
        transactions.addAll(others);
        ForgedBlock block = BlockForge.forge(tip, slot, transactions, dice.next(), PROTOCOL_VERSION);
        tip = block.header();
        return block;
    }

    /**
     * Takes back the last blocks. Those that follow are another branch, half the time in the same slots, and hold some
     * of the undone transactions again.
     *
     * @param depth from 0 to {@link #undoableDepth()}
     */
    public void undo(int depth) {
        if (depth < 0 || depth > journal.size()) {
            throw new IllegalArgumentException("Cannot undo " + depth + " blocks, only 0 to " + journal.size());
        }
        if (depth == 0) {
            return;
        }
        for (int left = depth; left > 0; left--) {
            Step step = journal.removeLast();
            for (int i = step.changes().size() - 1; i >= 0; i--) {
                shelves.revert(step.changes().get(i));
                mempool.undone();
            }
            slotsToReuse.addFirst(step.slot());
            transactionCount -= step.changes().size();
            tip = step.parent();
        }
        if (dice.chance(0.5)) {
            slotsToReuse.clear();
        }
    }

    private int blockSize() {
        double half = shape.meanTransactions() / (1 - EMPTY_BLOCKS) / 2;
        return dice.chance(EMPTY_BLOCKS) ? 0 : dice.count(half) + dice.count(half);
    }

    private long tipSlot() {
        return tip == null ? Point.GENESIS_SLOT : tip.slot();
    }
}
