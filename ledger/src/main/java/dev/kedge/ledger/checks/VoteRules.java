package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.rejection.ConwayRule;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Vote;
import dev.kedge.cardano.tx.Voter;
import dev.kedge.ledger.governance.Thresholds;
import dev.kedge.ledger.model.TrackedProposal;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/** The part of the ledger's rule GOV that judges votes. It comes after the transaction's certificates. */
record VoteRules(Draft draft, Failures failures) {

    /** Takes the facts from before the transaction too. */
    void check(Transaction tx, LedgerFacts before) {
        if (tx.votes().isEmpty()) {
            return;
        }
        checkElected(tx, before);
        List<Voter> unknown = tx.votersInLedgerOrder().stream()
                .filter(voter -> !exists(voter))
                .toList();
        failures.addUnlessEmpty(ConwayRule.NO_SUCH_VOTER, unknown);

        Map<ActionId, TrackedProposal> proposals = draft.proposals();
        Map<Boolean, List<Vote>> byKnownAction = tx.votes().stream()
                .filter(vote -> !unknown.contains(vote.asVoter()))
                .collect(Collectors.partitioningBy(vote -> proposals.containsKey(vote.proposal())));
        failures.addUnlessEmpty(
                ConwayRule.NO_SUCH_ACTION,
                requireNonNull(byKnownAction.get(false)).stream()
                        .map(Vote::proposal)
                        .toList());

        BiConsumer<ConwayRule, BiPredicate<Vote, TrackedProposal>> require = (rule, holds) -> failures.addUnlessEmpty(
                rule,
                requireNonNull(byKnownAction.get(true)).stream()
                        .filter(vote -> !holds.test(vote, requireNonNull(proposals.get(vote.proposal()))))
                        .map(vote -> List.of(vote.asVoter(), vote.proposal()))
                        .toList());
        if (draft.parameters().version().isBootstrap()) {
            require.accept(
                    ConwayRule.VOTE_DURING_BOOTSTRAP,
                    (vote, proposal) -> vote.role() == CredentialSpelling.Role.DREP
                            ? proposal.action() instanceof GovernanceAction.Info
                            : ProposalRules.isForBootstrap(proposal.action()));
        }
        require.accept(
                ConwayRule.ACTION_HAS_EXPIRED,
                (vote, proposal) -> draft.parameters().epoch() <= proposal.expiresAfter());
        require.accept(
                ConwayRule.VOTER_HAS_NO_SAY,
                (vote, proposal) -> sayOf(vote, proposal.action()).mayVote());
    }

    /** Before version 11 a block may hold a candidate's vote, and only a mempool refuses it. */
    private void checkElected(Transaction tx, LedgerFacts before) {
        boolean from11 = draft.parameters().version().isFrom11();
        LedgerFacts facts = from11 ? draft : before;
        Set<Credential> elected = new HashSet<>();
        facts.hotKeys().forEach((cold, key) -> {
            if (facts.government().hasMember(cold) && key.credential() != null) {
                elected.add(key.credential());
            }
        });
        List<Credential> unelected = tx.votersInLedgerOrder().stream()
                .filter(voter ->
                        voter.role() == CredentialSpelling.Role.COMMITTEE_HOT && !elected.contains(voter.credential()))
                .map(Voter::credential)
                .toList();
        if (from11) {
            failures.addUnlessEmpty(ConwayRule.UNELECTED_VOTER, unelected);
        } else if (!unelected.isEmpty()) {
            failures.inWords("Unelected committee members are not allowed to cast votes: "
                    + unelected.stream().map(Credential::hashHex).collect(Collectors.joining(", ")));
        }
    }

    private boolean exists(Voter voter) {
        return switch (voter.role()) {
            case DREP -> draft.depositOfDrep(voter.credential()).isPresent();
            case POOL -> draft.pool(voter.credential()).isPresent();
            default ->
                draft.hotKeys().values().stream()
                        .anyMatch(key -> voter.credential().equals(key.credential()));
        };
    }

    private Thresholds.Say sayOf(Vote vote, GovernanceAction action) {
        Thresholds thresholds =
                new Thresholds(draft.parameters(), draft.government().committee(), action);
        return switch (vote.role()) {
            case DREP -> thresholds.ofDreps();
            case POOL -> thresholds.ofPools();
            default -> thresholds.ofCommittee(0);
        };
    }
}
