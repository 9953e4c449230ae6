package dev.kedge.simulator.chain;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.ledger.state.Change;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes a Conway chain block by block, with forks. The same shape and calls give the same bytes. Hashes, inputs, value, deposits,
 * withdrawals, certificates and votes follow the ledger's rules; signatures and scripts do not. It remembers a bounded number of
 * outputs, and a little for each stake credential. Not thread-safe.
 */
public final class ChainGenerator {
    private static final int PROTOCOL_VERSION = 10;
    private static final double EMPTY_BLOCKS = 0.1;

    /** @param changes to the shelves, one per transaction */
    private record Step(@Nullable Header parent, long slot, List<Effect> changes, List<Change> ofLedger) {}

    private final ChainShape shape;
    private final Dice dice;
    private final Genesis genesis;
    private final Cast cast;
    private final ChainLedger ledger;
    private final SlotLeaders leaders;
    private final Shelves shelves;
    private final Mempool mempool;
    private final Composer composer;
    private final Deque<Step> journal = new ArrayDeque<>();
    private final Deque<Long> slotsToReuse = new ArrayDeque<>();
    private @Nullable Header tip;
    private long transactionCount;
    private boolean areVotersCalled;

    public ChainGenerator(ChainShape shape) {
        this(shape, List.of());
    }

    /** The network starts with these funds after the generator's own, which never spends them. */
    public ChainGenerator(ChainShape shape, List<Genesis.Fund> otherFunds) {
        this.shape = shape;
        Population population = new Population(shape);
        TestNetwork network = new TestNetwork(shape, population);
        dice = new Dice(shape, 1);
        genesis = network.genesis(otherFunds);
        ledger = new ChainLedger(genesis);
        leaders = new SlotLeaders(dice, population);
        cast = population.cast();
        shelves = new Shelves(dice, network.coins());
        mempool = new Mempool(dice, shelves);
        composer = new Composer(shape, ledger.state(), dice, population, shelves);
    }

    public Genesis genesis() {
        return genesis;
    }

    public Cast cast() {
        return cast;
    }

    public ChainLedger ledger() {
        return ledger;
    }

    /** Null at genesis. */
    public @Nullable Header tip() {
        return tip;
    }

    /** What the last block did to the ledger. It must be one that can still be undone. */
    public List<Change> changesOfTip() {
        return journal.getLast().ofLedger();
    }

    /** Counts the transactions on the present branch, with the failed ones and without the initial funds. */
    public long transactionCount() {
        return transactionCount;
    }

    /** How deep {@link #undo} can go now: blocks that were once k below the tip are final. */
    public int undoableDepth() {
        return journal.size();
    }

    /** In the next block, the leading voters cast all the votes that they owe. */
    public void callVoters() {
        areVotersCalled = true;
    }

    public ForgedBlock next() {
        return next(
                slotsToReuse.isEmpty() ? tipSlot() + 1 + dice.count(shape.meanSlots() - 1.0) : slotsToReuse.getFirst());
    }

    /** The next block, in this slot after the tip's. */
    public ForgedBlock next(long slot) {
        return next(slot, List::of);
    }

    /**
     * Makes the next block in this slot, and ends it with the caller's transactions.
     *
     * @param others is asked once the generator's own are in the {@link #ledger}, and must apply to that each one that it gives. They
     *     must not touch the generator's outputs.
     */
    public ForgedBlock next(long slot, Supplier<List<ForgedTx>> others) {
        if (slot <= tipSlot()) {
            throw new IllegalArgumentException("Slot " + slot + " is not after the tip's slot " + tipSlot());
        }
        while (!slotsToReuse.isEmpty() && slotsToReuse.getFirst() <= slot) {
            slotsToReuse.removeFirst();
        }
        ledger.openBlock(slot);
        Key leader = leaders.next(ledger.state());
        ledger.countBlockOf(leader.credential());
        List<ForgedTx> transactions = new ArrayList<>();
        List<Effect> changes = new ArrayList<>();
        Consumer<Candidate> include = candidate -> {
            changes.add(shelves.apply(candidate.effect()));
            ledger.apply(candidate);
            mempool.included(candidate);
            transactions.add(candidate.tx());
        };
        for (int left = blockSize(); left > 0; left--) {
            Candidate returning = dice.chance(0.9) ? mempool.take(slot) : null;
            include.accept(returning != null ? returning : composer.compose(slot));
        }
        if (areVotersCalled) {
            for (Candidate duty = composer.composeDuty(); duty != null; duty = composer.composeDuty()) {
                include.accept(duty);
            }
            areVotersCalled = false;
        }
        transactionCount += transactions.size();
        transactions.addAll(others.get());
        journal.addLast(new Step(tip, slot, changes, ledger.closeBlock()));
        if (journal.size() > shape.securityParameter()) {
            journal.removeFirst();
        }

        ForgedBlock block =
                BlockForge.forge(tip, slot, transactions, dice.next(), PROTOCOL_VERSION, leader.publicKey());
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
            ledger.undo(step.ofLedger());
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
