package dev.kedge.ledger.governance;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Withdrawal;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.ledger.model.RewardType;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.ledger.state.Payer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The governance part of the ledger's rule EPOCH. It carries out what was ratified in the ending epoch, and removes what has no
 * future.
 *
 * @param position of the boundary
 */
public record Enactment(LedgerState state, long position) {
    static ProtocolParameters applyTo(ProtocolParameters parameters, GovernanceAction action) {
        if (action instanceof GovernanceAction.ParameterChange change) {
            return parameters.with(ParameterUpdate.read(change.parameters().reader()));
        }
        return action instanceof GovernanceAction.HardFork fork
                ? parameters.with(ParameterUpdate.ofVersion(fork.major(), fork.minor()))
                : parameters;
    }

    /** Takes the parameters of the next epoch, and returns them with the enacted changes. */
    public ProtocolParameters run(ProtocolParameters next) {
        Electorate ending = Electorate.of(state);
        ProtocolParameters enacted = next;
        for (Map.Entry<ActionId, TrackedProposal> entry : Ratification.inOrder(state.book(Book.PROPOSALS))) {
            GovernanceAction action = entry.getValue().action();
            if (entry.getValue().ratifiedIn() != null) {
                enacted = applyTo(enacted, action);
                state.put(Book.GOVERNMENT, Book.ONLY, state.government().enacting(entry.getKey(), action));
                if (action instanceof GovernanceAction.TreasuryWithdrawals withdrawals) {
                    withdrawals.grants().forEach(this::grant);
                }
            }
        }
        List<TrackedProposal> left = removeThoseThatEnd(next.epoch(), ending);
        if (left.stream().noneMatch(proposal -> next.epoch() <= proposal.expiresAfter())) {
            state.add(Figure.DORMANT_EPOCHS, 1);
        }
        state.removeIf(Book.HOT_KEYS, cold -> !state.government().hasMember(cold));
        state.move(Figure.DONATIONS, Figure.TREASURY, state.get(Figure.DONATIONS));
        return enacted;
    }

    /** What an account that is not registered would have got stays in the treasury. */
    private void grant(Withdrawal grant) {
        pay(
                requireNonNull(grant.account().stake()),
                RewardType.TREASURY,
                Figure.TREASURY,
                grant.lovelace().longValueExact());
    }

    /** A proposal lives on only if it builds on the last enacted action of its purpose, or on one that lives on. Returns those. */
    private List<TrackedProposal> removeThoseThatEnd(long epoch, Electorate ending) {
        Map<ActionId, TrackedProposal> left = new HashMap<>();
        // A proposal always comes later on the chain than the one that it builds on.
        Ratification.inOrder(state.book(Book.PROPOSALS)).stream()
                .sorted(Comparator.comparing(entry -> entry.getValue().firstSeen()))
                .forEach(entry -> {
                    TrackedProposal proposal = entry.getValue();
                    if (proposal.status() == TrackedProposal.Status.OPEN
                            && (state.government().isFollowedBy(proposal.action())
                                    || left.containsKey(proposal.action().previous()))) {
                        left.put(entry.getKey(), proposal);
                    } else {
                        // One that is dropped is not judged, so it keeps the tally with which its last epoch ended.
                        TrackedProposal counted = proposal.status() == TrackedProposal.Status.OPEN
                                ? proposal.counted(
                                        state.epoch(),
                                        ending.tally(
                                                proposal.action(), Ballot.on(entry.getKey(), state.book(Book.VOTES))),
                                        false)
                                : proposal;
                        state.put(Book.PROPOSALS, entry.getKey(), counted.removed(epoch));
                        pay(proposal.returnAccount(), RewardType.REFUND, Figure.DEPOSITS, proposal.deposit());
                    }
                });
        state.removeIf(Book.VOTES, ballot -> !left.containsKey(ballot.action()));
        return List.copyOf(left.values());
    }

    private void pay(Credential account, RewardType type, Figure pot, long lovelace) {
        state.add(pot, -lovelace);
        new Payer(state, position).pay(account, type, null, state.epoch(), lovelace);
    }
}
