package dev.kedge.ledger.governance;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Voter;
import dev.kedge.cardano.tx.Withdrawal;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.ledger.model.Ballot.Choice;
import dev.kedge.ledger.model.Tally;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.model.VotingStake;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * The ledger's rule RATIFY, which decides at the start of an epoch what is enacted at its end. Each ratified action changes what
 * the later ones are judged by.
 */
public final class Ratification {
    private static final List<Class<?>> PRIORITIES = List.of(
            GovernanceAction.NoConfidence.class,
            GovernanceAction.UpdateCommittee.class,
            GovernanceAction.NewConstitution.class,
            GovernanceAction.HardFork.class,
            GovernanceAction.ParameterChange.class,
            GovernanceAction.TreasuryWithdrawals.class,
            GovernanceAction.Info.class);

    private Electorate electorate;
    private BigInteger treasury;
    private boolean delayed;

    public Ratification(Electorate electorate, long treasury) {
        this.electorate = electorate;
        this.treasury = BigInteger.valueOf(treasury);
    }

    /** The proposals that the ledger holds, in the order in which they are judged and enacted. */
    public static List<Map.Entry<ActionId, TrackedProposal>> inOrder(Map<ActionId, TrackedProposal> proposals) {
        Comparator<TrackedProposal> byKind = Comparator.comparingInt(
                proposal -> PRIORITIES.indexOf(proposal.action().getClass()));
        return proposals.entrySet().stream()
                .filter(proposal -> proposal.getValue().isHeld())
                .map(proposal -> Map.entry(proposal.getKey(), proposal.getValue()))
                .sorted(Map.Entry.comparingByValue(byKind.thenComparing(TrackedProposal::firstSeen)))
                .toList();
    }

    /** Judges every proposal of a state that has just entered an epoch. */
    public static void run(LedgerState state, VotingStake stake) {
        state.put(Book.VOTING_STAKE, Book.ONLY, stake);
        Ratification ratification = new Ratification(Electorate.of(state), state.get(Figure.TREASURY));
        for (Map.Entry<ActionId, TrackedProposal> proposal : inOrder(state.book(Book.PROPOSALS))) {
            ActionId id = proposal.getKey();
            state.put(
                    Book.PROPOSALS,
                    id,
                    ratification.judge(id, proposal.getValue(), Ballot.on(id, state.book(Book.VOTES))));
        }
    }

    /** Gives the proposal with its tally and its outcome. Proposals must come {@link #inOrder}. */
    public TrackedProposal judge(ActionId id, TrackedProposal proposal, Map<Voter, Choice> votes) {
        GovernanceAction action = proposal.action();
        Tally tally = electorate.tally(action, votes);
        boolean ratified = !delayed
                && electorate.government().isFollowedBy(action)
                && hasAllowedTerms(action)
                && withdrawnBy(action).compareTo(treasury) <= 0
                && tally.isAccepted();
        if (ratified) {
            // All but these two change who decides, so nothing more is ratified in the same epoch.
            delayed = !(action instanceof GovernanceAction.ParameterChange
                    || action instanceof GovernanceAction.TreasuryWithdrawals);
            treasury = treasury.subtract(withdrawnBy(action));
            electorate = new Electorate(
                    Enactment.applyTo(electorate.parameters(), action),
                    electorate.government().enacting(id, action),
                    electorate.hotKeys(),
                    electorate.dreps(),
                    electorate.stake());
        }
        return proposal.counted(electorate.parameters().epoch(), tally, ratified);
    }

    private boolean hasAllowedTerms(GovernanceAction action) {
        ProtocolParameters parameters = electorate.parameters();
        BigInteger latest = BigInteger.valueOf(
                parameters.epoch() + requireNonNull(parameters.governance()).maxCommitteeTerm());
        return !(action instanceof GovernanceAction.UpdateCommittee update)
                || update.added().values().stream().allMatch(lastEpoch -> lastEpoch.compareTo(latest) <= 0);
    }

    private static BigInteger withdrawnBy(GovernanceAction action) {
        return action instanceof GovernanceAction.TreasuryWithdrawals withdrawals
                ? withdrawals.grants().stream().map(Withdrawal::lovelace).reduce(BigInteger.ZERO, BigInteger::add)
                : BigInteger.ZERO;
    }
}
