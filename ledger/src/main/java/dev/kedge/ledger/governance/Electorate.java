package dev.kedge.ledger.governance;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Voter;
import dev.kedge.ledger.model.Ballot.Choice;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.HotKey;
import dev.kedge.ledger.model.Tally;
import dev.kedge.ledger.model.VotingStake;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/**
 * Who may vote in an epoch and with what weight: all that a proposal's {@link Tally} depends on, besides its votes. It follows the
 * ledger's rule RATIFY.
 *
 * @param hotKeys by cold credential
 */
public record Electorate(
        ProtocolParameters parameters,
        Government government,
        Map<Credential, HotKey> hotKeys,
        Map<Credential, Drep> dreps,
        VotingStake stake) {
    private static final int COMMITTEE_KIND = 0;
    private static final int DREP_KIND = 2;
    private static final int POOL_KIND = 4;

    /** That of the epoch which the state is in. No stake votes in a chain's first epoch, since no boundary has measured it. */
    public static Electorate of(LedgerState state) {
        return new Electorate(
                state.parameters(),
                state.government(),
                state.book(Book.HOT_KEYS),
                state.book(Book.DREPS),
                Objects.requireNonNullElseGet(state.get(Book.VOTING_STAKE, Book.ONLY), VotingStake::empty));
    }

    public static Voter asDrep(Credential drep) {
        return new Voter(DREP_KIND + (drep.isScript() ? 1 : 0), drep);
    }

    public Tally tally(GovernanceAction action, Map<Voter, Choice> votes) {
        Thresholds needed = new Thresholds(parameters, government.committee(), action);
        return new Tally(ofCommittee(needed, votes), ofDreps(needed, votes), ofPools(needed, votes));
    }

    /** A member counts only while its term runs and it has a hot key. One that does not vote is against. */
    private Tally.Count ofCommittee(Thresholds needed, Map<Voter, Choice> votes) {
        Government.Committee committee = government.committee();
        Map<Choice, Long> sums = new EnumMap<>(Choice.class);
        (committee == null ? Map.<Credential, Long>of() : committee.terms()).forEach((member, lastEpoch) -> {
            HotKey key = hotKeys.get(member);
            Credential hot = key == null ? null : key.credential();
            if (hot != null && parameters.epoch() <= lastEpoch) {
                sums.merge(
                        votes.getOrDefault(new Voter(COMMITTEE_KIND + (hot.isScript() ? 1 : 0), hot), Choice.NO),
                        1L,
                        Long::sum);
            }
        });
        return count(
                sums,
                needed.ofCommittee(
                        sums.values().stream().mapToLong(Long::longValue).sum()));
    }

    /** A DRep counts only while it is active. One that does not vote is against. */
    private Tally.Count ofDreps(Thresholds needed, Map<Voter, Choice> votes) {
        Map<Choice, Long> sums = new EnumMap<>(Choice.class);
        stake.dreps().forEach((choice, lovelace) -> {
            Credential credential = choice.credential();
            if (credential == null) {
                sums.merge(
                        choice.equals(DrepChoice.ABSTAIN) ? Choice.ABSTAIN : withoutConfidence(needed.action()),
                        lovelace,
                        Long::sum);
                return;
            }
            Drep drep = dreps.get(credential);
            if (drep != null && drep.countsIn(parameters.epoch())) {
                sums.merge(votes.getOrDefault(asDrep(credential), Choice.NO), lovelace, Long::sum);
            }
        });
        return count(sums, needed.ofDreps());
    }

    private Tally.Count ofPools(Thresholds needed, Map<Voter, Choice> votes) {
        Map<Choice, Long> sums = new EnumMap<>(Choice.class);
        boolean bootstrapping = needed.isBootstrapping();
        stake.pools()
                .forEach((pool, lovelace) -> sums.merge(
                        votes.getOrDefault(
                                new Voter(POOL_KIND, pool), unlessItVotes(pool, needed.action(), bootstrapping)),
                        lovelace,
                        Long::sum));
        return count(sums, needed.ofPools());
    }

    private Choice unlessItVotes(Credential pool, GovernanceAction action, boolean bootstrapping) {
        if (action instanceof GovernanceAction.HardFork) {
            return Choice.NO;
        }
        if (bootstrapping || stake.abstainingPools().contains(pool)) {
            return Choice.ABSTAIN;
        }
        return stake.distrustingPools().contains(pool) ? withoutConfidence(action) : Choice.NO;
    }

    private static Choice withoutConfidence(GovernanceAction action) {
        return action instanceof GovernanceAction.NoConfidence ? Choice.YES : Choice.NO;
    }

    private static Tally.Count count(Map<Choice, Long> sums, Thresholds.Say say) {
        return new Tally.Count(
                sums.getOrDefault(Choice.YES, 0L),
                sums.getOrDefault(Choice.NO, 0L),
                sums.getOrDefault(Choice.ABSTAIN, 0L),
                say.mayVote(),
                say.threshold());
    }
}
