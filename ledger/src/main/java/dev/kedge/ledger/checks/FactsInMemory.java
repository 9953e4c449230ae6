package dev.kedge.ledger.checks;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.HotKey;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;
import java.util.Map;
import java.util.Optional;

/** The facts of a ledger's state, with the unspent outputs, which that does not keep. */
public record FactsInMemory(LedgerState state, Map<OutputRef, Output> outputs) implements LedgerFacts {
    @Override
    public ProtocolParameters parameters() {
        return state.parameters();
    }

    @Override
    public long treasury() {
        return state.get(Figure.TREASURY);
    }

    @Override
    public Government government() {
        return state.government();
    }

    @Override
    public Optional<Output> unspent(OutputRef ref) {
        return Optional.ofNullable(outputs.get(ref));
    }

    @Override
    public Optional<Staker> staker(Credential credential) {
        Accounts accounts = state.accounts();
        int account = accounts.findRegistered(credential);
        return account == Accounts.NONE
                ? Optional.empty()
                : Optional.of(new Staker(
                        accounts.standing(account).deposit(), accounts.balance(account), accounts.drep(account)));
    }

    @Override
    public Optional<Pool> pool(Credential id) {
        return Optional.ofNullable(state.registeredPool(id));
    }

    @Override
    public boolean isVrfKeyTaken(Hash key) {
        return state.book(Book.POOLS).values().stream().anyMatch(pool -> !pool.retired() && pool.hasVrfKey(key));
    }

    @Override
    public Optional<Long> depositOfDrep(Credential id) {
        return Optional.ofNullable(state.registeredDrep(id)).map(Drep::deposit);
    }

    @Override
    public Map<Credential, HotKey> hotKeys() {
        return state.book(Book.HOT_KEYS);
    }

    @Override
    public Map<ActionId, TrackedProposal> proposals() {
        Map<ActionId, TrackedProposal> held = state.copyOf(Book.PROPOSALS);
        held.values().removeIf(proposal -> !proposal.isHeld());
        return held;
    }
}
