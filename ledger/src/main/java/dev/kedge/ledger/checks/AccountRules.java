package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.rejection.ConwayRule;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Withdrawal;
import dev.kedge.ledger.checks.LedgerFacts.Staker;
import dev.kedge.ledger.model.DrepChoice;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The rules on withdrawals, and the ledger's rule DELEG. Each certificate sees what those before it have done. */
record AccountRules(Network network, Draft draft, Failures failures) {

    void withdraw(Transaction tx) {
        Map<Address, BigInteger> unregistered = new LinkedHashMap<>();
        Map<Address, List<Object>> partial = new LinkedHashMap<>();
        List<Credential> undelegated = new ArrayList<>();
        for (Withdrawal withdrawal : tx.withdrawals()) {
            Credential credential = requireNonNull(withdrawal.account().stake());
            Staker staker = draft.staker(credential).orElse(null);
            if (!credential.isScript()
                    && (staker == null || staker.drep() == null)
                    && !version().isBootstrap()) {
                undelegated.add(credential);
            }
            if (staker == null || !network.accepts(withdrawal.account())) {
                unregistered.put(withdrawal.account(), withdrawal.lovelace());
                continue;
            }
            if (!withdrawal.lovelace().equals(BigInteger.valueOf(staker.balance()))) {
                partial.put(withdrawal.account(), List.of(withdrawal.lovelace(), staker.balance()));
            }
            draft.setStaker(credential, new Staker(staker.deposit(), 0, staker.drep()));
        }
        failures.addUnlessEmpty(ConwayRule.NOT_DELEGATED_TO_A_DREP, List.copyOf(Failures.hashes(undelegated)));
        if (version().isFrom11()) {
            failures.addUnlessEmpty(ConwayRule.WITHDRAWAL_FROM_NO_ACCOUNT, unregistered);
            failures.addUnlessEmpty(ConwayRule.PARTIAL_WITHDRAWAL, partial);
        } else {
            Map<Address, Object> wrong = new LinkedHashMap<>(unregistered);
            partial.forEach((account, givenAndDue) -> wrong.put(account, givenAndDue.get(0)));
            failures.addUnlessEmpty(ConwayRule.WRONG_WITHDRAWAL, wrong);
        }
    }

    void deregister(Credential credential, Certificate certificate) {
        Staker staker = draft.staker(credential).orElse(null);
        if (staker == null) {
            failures.add(ConwayRule.NO_SUCH_STAKER, credential);
            return;
        }
        checkDeposit(certificate, staker.deposit(), ConwayRule.WRONG_REFUND);
        if (staker.balance() != 0) {
            failures.add(ConwayRule.REWARDS_LEFT, staker.balance());
        }
        draft.setStaker(credential, null);
    }

    void registerOrDelegate(Credential credential, Certificate certificate) {
        if (certificate.named(Relation.STAKE_REGISTRATION) != null) {
            long deposit = draft.parameters().stakeDeposit().longValueExact();
            checkDeposit(certificate, deposit, ConwayRule.WRONG_DEPOSIT);
            if (draft.staker(credential).isPresent()) {
                failures.add(ConwayRule.STAKER_REGISTERED, credential);
            }
            draft.setStaker(credential, new Staker(deposit, 0, null));
        }
        List<Delegation> delegations = Delegation.in(certificate, 0);
        delegations.forEach(this::delegate);
        if (!delegations.isEmpty() && draft.staker(credential).isEmpty()) {
            failures.add(ConwayRule.NO_SUCH_STAKER, credential);
        }
    }

    private void delegate(Delegation delegation) {
        Credential target = delegation.target();
        if (delegation.log() == Delegation.Log.POOL) {
            if (target != null && draft.pool(target).isEmpty()) {
                failures.add(ConwayRule.DELEGATES_TO_NO_POOL, target.hash());
            }
            return;
        }
        if (target != null
                && !version().isBootstrap()
                && draft.depositOfDrep(target).isEmpty()) {
            failures.add(ConwayRule.DELEGATES_TO_NO_DREP, target);
        }
        draft.staker(delegation.staker())
                .ifPresent(staker -> draft.setStaker(
                        delegation.staker(),
                        new Staker(staker.deposit(), staker.balance(), DrepChoice.of(target, delegation.stance()))));
    }

    /** Shelley's two certificates state none. */
    private void checkDeposit(Certificate certificate, long due, ConwayRule from11) {
        BigInteger stated = certificate.deposit();
        if (stated == null || stated.abs().equals(BigInteger.valueOf(due))) {
            return;
        }
        if (version().isFrom11()) {
            failures.add(from11, List.of(stated.abs(), due));
        } else {
            failures.add(ConwayRule.WRONG_DEPOSIT_BEFORE_11, stated.abs());
        }
    }

    private ProtocolParameters.Version version() {
        return draft.parameters().version();
    }
}
