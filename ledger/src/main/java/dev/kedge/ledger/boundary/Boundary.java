package dev.kedge.ledger.boundary;

import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.ledger.governance.Enactment;
import dev.kedge.ledger.governance.Ratification;
import dev.kedge.ledger.governance.VoteDelegations;
import dev.kedge.ledger.governance.VotingStakes;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.EpochStart;
import dev.kedge.ledger.model.LedgerFault;
import dev.kedge.ledger.model.Pots;
import dev.kedge.ledger.rewards.RewardUpdate;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.ledger.state.PoolFigure;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One step from an epoch to the next: the ledger's rules NEWEPOCH and EPOCH.
 *
 * @param position the place on the chain that its rewards and its snapshot are listed at
 */
public record Boundary(LedgerState state, LedgerGenesis genesis, Timeline timeline, long position) {
    /**
     * A node moves to a new era first, so the boundary follows the rules of the era that it starts.
     *
     * @param withRewards whether the ending epoch got as far as working out rewards
     */
    public void cross(Era era, boolean withRewards) {
        long epoch = state.epoch() + 1;
        ProtocolParameters ending = state.parameters();
        // A node has worked these out in mid-epoch, so they must not see the vouchers that Allegra returns.
        RewardUpdate rewards = withRewards ? new RewardUpdate(state, genesis, timeline.epochLength()) : null;
        ProtocolParameters next = new EraChange(state, genesis)
                .to(
                        era,
                        new ParameterVote(state, genesis.updateQuorum())
                                .decide()
                                .inEpoch(epoch));
        if (rewards != null) {
            rewards.pay(position);
        }
        new InstantPayout(state, position).run();
        closeBlocksAndFees();
        new StakeCount(state).takeSnapshot(position, epoch + 1);
        new PoolTurnover(state, position).enter(epoch);
        if (era.atLeast(Era.CONWAY)) {
            next = new Enactment(state, position).run(next);
        }
        state.set(Figure.EPOCH, epoch);
        if (!next.equals(ending.inEpoch(epoch))) {
            state.put(Book.PARAMETERS, epoch, EraChange.requireKnown(next));
        }
        if (era.atLeast(Era.CONWAY)) {
            if (!next.version().equals(ending.version())) {
                new VoteDelegations(state).afterHardFork(new ChainPlace(position, 0), next.version());
            }
            Ratification.run(state, VotingStakes.of(state));
        }
        enter(state.snapshot(epoch).total());
    }

    /** Checks the pots, and notes the epoch as entered. */
    void enter(@Nullable Long activeStake) {
        Pots pots = state.figures().pots();
        long supply = genesis.supply() + state.get(Figure.UNPAID_DEPOSITS);
        long total = pots.all().reduce(0, Math::addExact);
        if (total != supply || pots.all().anyMatch(pot -> pot < 0)) {
            throw new LedgerFault(
                    ("On entering epoch %d the pots do not make up the supply of %d lovelace: they hold %d, with %d in the"
                                    + " treasury, %d in the reserves, %d as fees, %d as deposits, %d in outputs and %d as rewards")
                            .formatted(
                                    state.epoch(),
                                    supply,
                                    total,
                                    pots.treasury(),
                                    pots.reserves(),
                                    pots.fees(),
                                    pots.deposits(),
                                    pots.utxo(),
                                    pots.rewards()));
        }
        state.put(
                Book.EPOCHS,
                state.epoch(),
                new EpochStart(new ChainPlace(position, 0), state.parameters().era(), pots, activeStake));
    }

    private void closeBlocksAndFees() {
        state.change(new Change.CloseBlocks(
                position, state.epoch(), blocks(PoolFigure.EPOCH_BLOCKS), blocks(PoolFigure.LAST_EPOCH_BLOCKS)));
        state.set(Figure.LAST_EPOCH_BLOCKS, state.get(Figure.EPOCH_BLOCKS));
        state.set(Figure.EPOCH_BLOCKS, 0);
        state.set(Figure.LAST_EPOCH_FEES, state.get(Figure.FEES));
    }

    private Map<Integer, Long> blocks(PoolFigure figure) {
        Map<Integer, Long> byPool = new TreeMap<>();
        for (int pool = 0; pool < state.book(Book.POOLS).size(); pool++) {
            if (state.figures().get(figure, pool) != 0) {
                byPool.put(pool, state.figures().get(figure, pool));
            }
        }
        return byPool;
    }
}
