package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.parameters.ParameterValue;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.parameters.ProtocolParameters.Version;
import dev.kedge.cardano.rejection.ConwayRule;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Proposal;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Withdrawal;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.TrackedProposal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The part of the ledger's rule GOV that judges proposals. It comes after the transaction's certificates. */
record ProposalRules(Network network, Draft draft, Failures failures) {
    private static final Set<Parameter> NEVER_ZERO = Set.of(
            Parameter.MAX_BLOCK_BODY_SIZE,
            Parameter.MAX_TX_SIZE,
            Parameter.MAX_BLOCK_HEADER_SIZE,
            Parameter.MAX_VALUE_SIZE,
            Parameter.COLLATERAL_PERCENTAGE,
            Parameter.MAX_COMMITTEE_TERM,
            Parameter.ACTION_LIFETIME,
            Parameter.POOL_DEPOSIT,
            Parameter.ACTION_DEPOSIT,
            Parameter.DREP_DEPOSIT);

    /** The only kinds that protocol version 9 takes. */
    static boolean isForBootstrap(GovernanceAction action) {
        return action instanceof GovernanceAction.ParameterChange
                || action instanceof GovernanceAction.HardFork
                || action instanceof GovernanceAction.Info;
    }

    void check(Transaction tx) {
        List<Proposal> proposals = tx.rareFields().proposals();
        ProtocolParameters parameters = draft.parameters();
        for (int index = 0; index < proposals.size(); index++) {
            check(proposals.get(index));
            draft.propose(
                    new ActionId(tx.hash(), index),
                    TrackedProposal.opening(
                            Draft.NOWHERE,
                            proposals.get(index),
                            parameters.epoch(),
                            requireNonNull(parameters.governance()).actionLifetime()));
        }
    }

    private void check(Proposal proposal) {
        GovernanceAction action = proposal.action();
        if (version().isBootstrap() && !isForBootstrap(action)) {
            failures.add(ConwayRule.PROPOSAL_DURING_BOOTSTRAP, proposal.cbor());
        }
        if (!version().isBootstrap() && !isRegistered(proposal.returnAccount())) {
            failures.add(ConwayRule.NO_SUCH_RETURN_ACCOUNT, proposal.returnAccount());
        }
        BigInteger due = requireNonNull(draft.parameters().governance()).actionDeposit();
        if (!proposal.deposit().equals(due)) {
            failures.add(ConwayRule.WRONG_PROPOSAL_DEPOSIT, proposal.deposit(), due);
        }
        if (!network.accepts(proposal.returnAccount())) {
            failures.add(
                    ConwayRule.RETURN_ACCOUNT_ON_OTHER_NETWORK, proposal.returnAccount(), network.addressNetworkId());
        }
        if (action instanceof GovernanceAction.HardFork fork) {
            checkVersion(fork);
        } else if (action instanceof GovernanceAction.ParameterChange change) {
            checkParameters(proposal, ParameterUpdate.read(change.parameters().reader()));
        } else if (action instanceof GovernanceAction.TreasuryWithdrawals withdrawals) {
            checkGrants(proposal, withdrawals.grants());
        } else if (action instanceof GovernanceAction.UpdateCommittee update) {
            checkMembers(update);
        }
        if (!draft.government().isFollowedBy(action) && previous(action).isEmpty()) {
            failures.add(ConwayRule.WRONG_PREVIOUS_ACTION, proposal.cbor());
        }
    }

    /** A proposal can follow an open hard fork, but no chain of them can raise the major version twice. */
    private void checkVersion(GovernanceAction.HardFork fork) {
        Version proposed = new Version(fork.major(), fork.minor());
        Optional<Version> before = draft.government().isFollowedBy(fork)
                        || fork.major() > version().major() + 1
                ? Optional.of(version())
                : previous(fork)
                        .map(GovernanceAction.HardFork.class::cast)
                        .map(open -> new Version(open.major(), open.minor()));
        before.filter(version -> !proposed.canFollow(version))
                .ifPresent(version -> failures.add(
                        ConwayRule.VERSION_CANNOT_FOLLOW,
                        Optional.ofNullable(fork.previous()),
                        List.of(proposed.major(), proposed.minor()),
                        List.of(version.major(), version.minor())));
    }

    private void checkParameters(Proposal proposal, ParameterUpdate update) {
        boolean hasForbiddenZero = update.values().entrySet().stream()
                .anyMatch(entry -> entry.getValue().equals(ParameterValue.of(0)) && cannotBeZero(entry.getKey()));
        if (update.values().isEmpty() || hasForbiddenZero) {
            failures.add(ConwayRule.MALFORMED_PROPOSAL, proposal.actionCbor());
        }
        checkGuardrails(proposal);
    }

    private boolean cannotBeZero(Parameter parameter) {
        return NEVER_ZERO.contains(parameter)
                || (parameter == Parameter.UTXO_PRICE && !version().isBootstrap())
                || (parameter == Parameter.TARGET_POOL_COUNT && version().isFrom11());
    }

    private void checkGrants(Proposal proposal, List<Withdrawal> grants) {
        List<Address> accounts = grants.stream().map(Withdrawal::account).toList();
        if (!version().isBootstrap()) {
            failures.addUnlessEmpty(
                    ConwayRule.GRANT_TO_NO_ACCOUNT,
                    accounts.stream().filter(account -> !isRegistered(account)).toList());
        }
        Set<Address> foreign = accounts.stream()
                .filter(account -> !network.accepts(account))
                .collect(Collectors.toCollection(TreeSet::new));
        if (!foreign.isEmpty()) {
            failures.add(ConwayRule.GRANT_ON_OTHER_NETWORK, foreign, network.addressNetworkId());
        }
        checkGuardrails(proposal);
        if (grants.stream().allMatch(grant -> grant.lovelace().signum() == 0)) {
            failures.add(ConwayRule.GRANTS_NOTHING, proposal.actionCbor());
        }
    }

    private void checkMembers(GovernanceAction.UpdateCommittee update) {
        Set<Credential> both = new TreeSet<>(update.removed());
        both.retainAll(update.added().keySet());
        failures.addUnlessEmpty(ConwayRule.MEMBER_ADDED_AND_REMOVED, both);
        Map<Credential, BigInteger> ended = new TreeMap<>(update.added());
        ended.values()
                .removeIf(lastEpoch -> lastEpoch.compareTo(
                                BigInteger.valueOf(draft.parameters().epoch()))
                        > 0);
        failures.addUnlessEmpty(ConwayRule.TERM_HAS_ENDED, ended);
    }

    private void checkGuardrails(Proposal proposal) {
        Optional<Credential> named = Optional.ofNullable(proposal.approver());
        Optional<Credential> due = Optional.ofNullable(draft.government().guardrails());
        if (!named.equals(due)) {
            failures.add(ConwayRule.WRONG_GUARDRAILS, named.map(Credential::hash), due.map(Credential::hash));
        }
    }

    /** The action that this one names, if the ledger holds that and it has the same purpose. */
    private Optional<GovernanceAction> previous(GovernanceAction action) {
        return Optional.ofNullable(action.previous())
                .map(draft.proposals()::get)
                .map(TrackedProposal::action)
                .filter(earlier -> Government.Purpose.of(earlier) == Government.Purpose.of(action));
    }

    private boolean isRegistered(Address account) {
        return draft.staker(requireNonNull(account.stake())).isPresent();
    }

    private Version version() {
        return draft.parameters().version();
    }
}
