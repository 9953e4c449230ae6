package dev.kedge.simulator.chain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Proposal;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Vote;
import dev.kedge.cardano.tx.Withdrawal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Holds the certificates, withdrawals, proposals and votes of a finished chain to a node's rules. It has plain maps of its own, and so
 * shares nothing with the ledger that the generator runs. It knows no balances and no tallies, so {@link GeneratedGovernanceTest} checks what depends on
 * enacted actions.
 */
final class Registry {
    private static final long ADA = 1_000_000;
    private static final long NEVER = Long.MAX_VALUE;

    private final Set<Credential> stakers = new HashSet<>();
    private final Set<Credential> dreps = new HashSet<>();
    private final Set<Credential> resigned = new HashSet<>();
    private final Map<Credential, Credential> hotKeys = new HashMap<>();
    private final Map<Credential, Long> poolsUntil = new HashMap<>();

    /** To a DRep's credential, or to a stance. */
    private final Map<Credential, Object> votesGiven = new HashMap<>();

    private final Map<ActionId, Long> lastEpochs = new HashMap<>();
    private final Set<ActionId> openToPools = new HashSet<>();
    private long epoch;

    private Registry(Genesis genesis) {
        genesis.staking().pools().forEach(pool -> poolsUntil.put(pool, NEVER));
        for (Delegation delegation : genesis.staking().delegations()) {
            stakers.add(delegation.staker());
            if (delegation.log() == Delegation.Log.DREP) {
                votesGiven.put(delegation.staker(), delegation.stance());
            }
        }
    }

    static void check(Replay chain) {
        Genesis genesis = chain.generator.genesis();
        Registry registry = new Registry(genesis);
        for (Block block : chain.blocks) {
            registry.enter(genesis.network().timeline().epochOf(block.header().slot()));
            for (Transaction tx : block.transactions()) {
                if (tx.valid()) {
                    assertThat(chain.deposits.getOrDefault(tx.hash(), 0L))
                            .as("the deposit of %s", tx.hash())
                            .isEqualTo(registry.apply(tx));
                }
            }
        }
    }

    private void enter(long next) {
        epoch = next;
        poolsUntil.values().removeIf(retirement -> retirement <= next);
    }

    /** Returns the deposits that it must pay, less its refunds. */
    private long apply(Transaction tx) {
        for (Withdrawal withdrawal : tx.withdrawals()) {
            Credential staker = withdrawal.account().stake();
            require(stakers.contains(staker) && (staker.isScript() || votesGiven.containsKey(staker)), "withdraws", tx);
        }
        long deposits = 0;
        for (Certificate certificate : tx.certificates()) {
            long deposit = apply(certificate, tx);
            require(
                    certificate.deposit() == null || certificate.deposit().longValueExact() == deposit,
                    "states a deposit",
                    tx);
            deposits += deposit;
        }
        List<Proposal> proposals = tx.rareFields().proposals();
        for (int index = 0; index < proposals.size(); index++) {
            Proposal proposal = proposals.get(index);
            require(stakers.containsAll(proposal.payees()), "proposes", tx);
            lastEpochs.put(new ActionId(tx.hash(), index), epoch + 6);
            if (!(proposal.action() instanceof GovernanceAction.TreasuryWithdrawals
                    || proposal.action() instanceof GovernanceAction.NewConstitution)) {
                openToPools.add(new ActionId(tx.hash(), index));
            }
            deposits += proposal.deposit().longValueExact();
        }
        tx.votes()
                .forEach(vote ->
                        require(epoch <= lastEpochs.getOrDefault(vote.proposal(), -1L) && mayCast(vote), "votes", tx));
        return deposits;
    }

    private long apply(Certificate certificate, Transaction tx) {
        Credential who = certificate.credentials().get(0);
        int kind = certificate.kind();
        boolean allowed = switch (kind) {
            case 0, 7, 11, 12, 13 -> stakers.add(who);
            case 1, 8 -> stakers.remove(who);
            case 2, 9, 10 -> stakers.contains(who);
            case 3 -> certificate.poolParameters().cost().longValueExact() >= 170 * ADA;
            case 4 ->
                poolsUntil.containsKey(who)
                        && certificate.retirementEpoch().longValueExact() > epoch
                        && certificate.retirementEpoch().longValueExact() <= epoch + 18;
            case 14 -> !resigned.contains(who);
            case 15 -> resigned.add(who);
            case 16 -> dreps.add(who);
            case 17 -> dreps.remove(who);
            case 18 -> dreps.contains(who);
            default -> false;
        };
        Credential pool = certificate.named(Relation.DELEGATION_TARGET);
        Credential drep = certificate.named(Relation.DREP_DELEGATION_TARGET);
        require(
                allowed && (pool == null || poolsUntil.containsKey(pool)) && (drep == null || dreps.contains(drep)),
                "has a certificate of kind " + kind,
                tx);
        switch (kind) {
            case 1, 8 -> votesGiven.remove(who);
            case 4 -> poolsUntil.put(who, certificate.retirementEpoch().longValueExact());
            case 9, 10, 12, 13 -> votesGiven.put(who, drep == null ? certificate.stance() : drep);
            case 14 -> hotKeys.put(who, certificate.credentials().get(1));
            case 15 -> hotKeys.remove(who);
            case 17 -> votesGiven.values().removeIf(who::equals);
            default -> {}
        }
        return switch (kind) {
            case 0, 7, 11, 12, 13 -> 2 * ADA;
            case 1, 8 -> -2 * ADA;
            case 3 -> poolsUntil.put(who, NEVER) == null ? 500 * ADA : 0;
            case 16 -> 500 * ADA;
            case 17 -> -500 * ADA;
            default -> 0;
        };
    }

    private boolean mayCast(Vote vote) {
        return switch (vote.voterKind()) {
            case 0, 1 -> hotKeys.containsValue(vote.voter());
            case 2, 3 -> dreps.contains(vote.voter());
            default -> poolsUntil.containsKey(vote.voter()) && openToPools.contains(vote.proposal());
        };
    }

    private static void require(boolean allowed, String deed, Transaction tx) {
        if (!allowed) {
            throw new AssertionError(tx.hash() + " " + deed + ", which a node would refuse");
        }
    }
}
