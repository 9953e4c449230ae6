package dev.kedge.ledger.boundary;

import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;

/** Starts the ledger's first epoch, which no boundary leads to. It is at genesis, or where Byron ends. */
public record FirstEpoch(LedgerState state, LedgerGenesis genesis, Timeline timeline, long position) {
    /** The step in between registers the pools, stakers and DReps that a private network starts with. */
    public void start(Runnable registerStaking) {
        long epoch = timeline.shelleyEpoch();
        state.set(Figure.EPOCH, epoch);
        // Byron's fees were burnt, so they are in the reserves now.
        state.set(Figure.RESERVES, genesis.supply() - state.get(Figure.UTXO));
        ProtocolParameters parameters = new EraChange(state, genesis)
                .to(genesis.firstEra(), genesis.shelley().inEpoch(epoch));
        state.put(
                Book.PARAMETERS,
                epoch,
                EraChange.requireKnown(
                        parameters.hasScripts() ? parameters.withCostModels(genesis.extraCostModels()) : parameters));
        registerStaking.run();
        state.set(Figure.UNPAID_DEPOSITS, state.get(Figure.DEPOSITS));
        new StakeCount(state).takeSnapshot(position, epoch + 1);
        new Boundary(state, genesis, timeline, position).enter(null);
    }
}
