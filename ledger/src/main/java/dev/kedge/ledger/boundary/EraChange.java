package dev.kedge.ledger.boundary;

import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.ledger.model.LedgerFault;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;

/** Carries the state over into later eras. */
record EraChange(LedgerState state, LedgerGenesis genesis) {
    private static final int LAST_KNOWN_VERSION = 11;

    static ProtocolParameters requireKnown(ProtocolParameters parameters) {
        if (parameters.version().major() > LAST_KNOWN_VERSION) {
            throw LedgerFault.ofUnknownRules(
                    "protocol version " + parameters.version().major());
        }
        return parameters.requireReadable();
    }

    /** Returns the parameters with what each era on the way adds. */
    ProtocolParameters to(Era era, ProtocolParameters parameters) {

        ProtocolParameters carried = parameters;
        while (!carried.era().atLeast(era)) {
            Era next = Era.ofNumber(carried.era().number() + 1L);
            LedgerGenesis.EraStart start = startOf(next);
            carried = carried.inNextEra(start.parameters());
            start.enacted()
                    .forEach(action -> state.put(
                            Book.GOVERNMENT, Book.ONLY, state.government().enacting(null, action)));
            if (next == Era.ALLEGRA) {
                state.move(Figure.UTXO, Figure.RESERVES, stopWatching(Book.VOUCHERS));
            } else if (next == Era.CONWAY) {
                enterConway();
            }
        }
        return carried;
    }

    /** Pointers count for nothing in Conway, and it has no rule that would pay instant rewards or take up updates. */
    private void enterConway() {
        stopWatching(Book.POINTERS);
        state.removeIf(Book.INSTANT_REWARDS, payee -> true);
        state.set(Figure.TRANSFER_TO_TREASURY, 0);
        state.removeIf(Book.UPDATES, voter -> true);
    }

    /** Returns what those addresses held. */
    private long stopWatching(Book<Long, ?> addresses) {
        long total = 0;
        for (long holder : state.copyOf(addresses).keySet()) {
            long held = state.holders().heldApart(holder);
            state.change(new Change.MoveStake(holder, -held));
            total += held;
        }
        state.removeIf(addresses, holder -> true);
        return total;
    }

    private LedgerGenesis.EraStart startOf(Era era) {
        try {
            return genesis.eras().apply(era);
        } catch (IllegalArgumentException e) {
            throw LedgerFault.ofGenesis(e);
        }
    }
}
