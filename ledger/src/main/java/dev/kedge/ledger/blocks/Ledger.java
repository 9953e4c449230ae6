package dev.kedge.ledger.blocks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.LogText;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.tx.Ratio;
import dev.kedge.ledger.boundary.Boundary;
import dev.kedge.ledger.boundary.FirstEpoch;
import dev.kedge.ledger.governance.OpenTallies;
import dev.kedge.ledger.model.LedgerFault;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.ledger.state.PoolFigure;
import java.math.BigInteger;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * Follows a chain from its genesis. It trusts the blocks, and checks itself against them: a {@link LedgerFault} says that the two
 * disagree. A certificate or a vote that no node would have taken, such as a delegation to no pool, does nothing.
 */
public final class Ledger {
    /** Each epoch without a block costs a boundary all the same, so a chain that skips too many cannot be followed. */
    private static final int MOST_EPOCHS_AT_ONCE = 50_000;

    private final LedgerGenesis genesis;
    private final Timeline timeline;
    private final LedgerState state;

    /** The state is empty, or that after the block before the next one to be applied. */
    public Ledger(LedgerGenesis genesis, Timeline timeline, LedgerState state) {
        this.genesis = genesis;
        this.timeline = timeline;
        this.state = state;
    }

    public LedgerState state() {
        return state;
    }

    /** Returns the block's changes, which {@link LedgerState#undo} takes back. If it fails, the state is as it was before. */
    public List<Change> apply(LedgerBlock block) {
        return allOrNothing(() -> {
            if (block.era() != Era.BYRON) {
                tickTo(block.slot(), block.era());
                countBlock(block);
            }
            TransactionRules rules = new TransactionRules(state, genesis, timeline, block.holders());
            block.transactions().forEach(rules::apply);
            if (block.slot() == Point.GENESIS_SLOT && timeline.shelleyEpoch() == 0) {
                new FirstEpoch(state, genesis, timeline, Position.firstOf(block.slot()))
                        .start(rules::registerGenesisStaking);
            }
        });
    }

    /** Crosses the boundaries that a block of this slot and era would, for someone who is to make that block. */
    public List<Change> advanceTo(long slot, Era era) {
        return allOrNothing(() -> tickTo(slot, era));
    }

    /** Applies one more transaction in the epoch that the state is in. */
    public List<Change> apply(LedgerBlock.Tx tx, ToLongFunction<Bytes> holders) {
        return allOrNothing(() -> new TransactionRules(state, genesis, timeline, holders).apply(tx));
    }

    private List<Change> allOrNothing(Runnable rules) {
        try {
            rules.run();
            new OpenTallies(state).update();
            return state.takeChanges();
        } catch (RuntimeException e) {
            state.undo(state.takeChanges());
            throw e instanceof LedgerFault
                    ? e
                    : new LedgerFault("The ledger cannot follow this block (" + LogText.of(e.toString()) + ")", e);
        }
    }

    private void tickTo(long slot, Era era) {
        if (era.atLeast(Era.DIJKSTRA)) {
            throw LedgerFault.ofUnknownRules("the era " + era);
        }
        long epoch = timeline.epochOf(slot);
        int crossed = 0;
        if (!state.hasStarted()) {
            new FirstEpoch(state, genesis, timeline, Position.of(slot, crossed++)).start(() -> {});
        }
        if (epoch - state.epoch() > MOST_EPOCHS_AT_ONCE) {
            throw new LedgerFault("The chain goes from epoch " + state.epoch() + " to " + epoch
                    + " with no block, which is more than the ledger follows");
        }
        while (state.epoch() < epoch) {
            new Boundary(state, genesis, timeline, Position.of(slot, crossed++))
                    .cross(state.epoch() + 1 == epoch ? era : state.parameters().era(), hasWorkedOutRewards(slot));
        }
        if (era != state.parameters().era()) {
            throw new LedgerFault("A block of " + era + " is in epoch " + epoch + ", which is one of "
                    + state.parameters().era() + " by the genesis files and the blocks before it");
        }
        state.set(Figure.SLOT, slot);
    }

    /**
     * A node starts on the rewards at its first block after a certain slot of the epoch, and pays none if there is no such block. It
     * cannot make a block after a long silence at all, so a chain that has one is followed as if every slot had been seen.
     */
    private boolean hasWorkedOutRewards(long nextSlot) {
        long start = timeline.firstSlotOf(state.epoch()) + genesis.randomnessWindow();
        long lastSlot = state.get(Figure.SLOT);
        return lastSlot > start
                || (nextSlot - lastSlot > genesis.stabilityWindow()
                        && timeline.firstSlotOf(state.epoch() + 1) - 1 > start);
    }

    /** A block in one of the genesis keys' slots counts for no pool. */
    private void countBlock(LedgerBlock block) {
        Ratio federated = state.parameters().decentralisation();
        long slotInEpoch = block.slot() - timeline.firstSlotOf(state.epoch());
        if (slotsOfGenesisKeys(federated, slotInEpoch) < slotsOfGenesisKeys(federated, slotInEpoch + 1)) {
            return;
        }
        state.add(Figure.EPOCH_BLOCKS, 1);
        Pool pool = state.get(Book.POOLS, requireNonNull(block.issuer()));
        if (pool != null) {
            state.change(new Change.Add(PoolFigure.BLOCKS.index(pool.number()), 1));
            state.change(new Change.Add(PoolFigure.EPOCH_BLOCKS.index(pool.number()), 1));
        }
    }

    /** How many of an epoch's first slots are theirs. */
    private static long slotsOfGenesisKeys(Ratio share, long slots) {
        return share.numerator()
                .multiply(BigInteger.valueOf(slots))
                .add(share.denominator())
                .subtract(BigInteger.ONE)
                .divide(share.denominator())
                .longValueExact();
    }
}
