package dev.kedge.store.ledger;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.ledger.checks.LedgerFacts;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.HotKey;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.Standing;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figure;
import dev.kedge.store.staking.Account;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the checks on a transaction look up, read from the tables as it is needed. The ledger must have reached Conway. */
public final class StoredFacts implements LedgerFacts {
    private final LedgerAt ledger;
    private final ProtocolParameters parameters;
    private final Map<OutputRef, Output> outputs;
    private final Map<Credential, Optional<Staker>> stakers = new HashMap<>();
    private @Nullable Map<Credential, HotKey> hotKeys;
    private @Nullable Map<ActionId, TrackedProposal> proposals;

    /** @param outputs the unspent ones among those that the transaction names */
    public StoredFacts(LedgerAt ledger, ProtocolParameters parameters, Map<OutputRef, Output> outputs) {
        this.ledger = ledger;
        this.parameters = parameters;
        this.outputs = outputs;
    }

    @Override
    public ProtocolParameters parameters() {
        return parameters;
    }

    @Override
    public long treasury() {
        return ledger.figures().get(Figure.TREASURY);
    }

    @Override
    public Government government() {
        return ledger.governance().government();
    }

    @Override
    public Optional<Output> unspent(OutputRef ref) {
        return Optional.ofNullable(outputs.get(ref));
    }

    @Override
    public Optional<Staker> staker(Credential credential) {
        return stakers.computeIfAbsent(credential, this::readStaker);
    }

    @Override
    public Optional<Pool> pool(Credential id) {
        return ledger.get(Book.POOLS, id).filter(pool -> !pool.retired());
    }

    @Override
    public boolean isVrfKeyTaken(Hash key) {
        return ledger.all(Book.POOLS).values().stream().anyMatch(pool -> !pool.retired() && pool.hasVrfKey(key));
    }

    @Override
    public Optional<Long> depositOfDrep(Credential id) {
        return ledger.get(Book.DREPS, id).filter(Drep::registered).map(Drep::deposit);
    }

    @Override
    public Map<Credential, HotKey> hotKeys() {
        if (hotKeys == null) {
            hotKeys = ledger.all(Book.HOT_KEYS);
        }
        return hotKeys;
    }

    @Override
    public Map<ActionId, TrackedProposal> proposals() {
        if (proposals == null) {
            proposals = ledger.all(Book.PROPOSALS);
            proposals.values().removeIf(proposal -> !proposal.isHeld());
        }
        return proposals;
    }

    private Optional<Staker> readStaker(Credential credential) {
        return StoredAccount.find(ledger, List.of(credential)).stream()
                .map(account -> account.standing(ledger))
                .filter(Standing::registered)
                .findFirst()
                .map(standing -> {
                    Account account = Delegators.account(ledger.snapshot(), credential, ledger.until());
                    return new Staker(
                            standing.deposit(),
                            StoredAccount.balanceOf(ledger, credential),
                            DrepChoice.of(account.drep(), account.stance()));
                });
    }
}
