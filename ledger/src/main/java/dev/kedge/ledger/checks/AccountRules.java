package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Withdrawal;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.LedgerState;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Checks one transaction's withdrawals and certificates against the ledger. Each sees what those before it have done, and the ledger stays as it is. */
final class AccountRules {
    private final LedgerState ledger;
    private final ProtocolParameters parameters;
    private final Failures failures;
    private final Set<Credential> emptied = new HashSet<>();
    private final Set<Credential> newPools = new HashSet<>();

    /** These have the deposit of each that has been looked at, and nothing for one that is not registered. */
    private final Map<Credential, Optional<Long>> stakers = new HashMap<>();

    private final Map<Credential, Optional<Long>> dreps = new HashMap<>();

    private AccountRules(LedgerState ledger, Failures failures) {
        this.ledger = ledger;
        this.failures = failures;
        parameters = ledger.parameters();
    }

    /** Gives the deposit that each certificate pays, or negative the one that it takes back. */
    static List<BigInteger> check(Transaction tx, LedgerState ledger, Failures failures) {
        AccountRules rules = new AccountRules(ledger, failures);
        tx.withdrawals().forEach(rules::withdraw);
        List<BigInteger> deposits = new ArrayList<>();
        tx.certificates().forEach(certificate -> deposits.add(rules.certify(certificate)));
        return deposits;
    }

    private void withdraw(Withdrawal withdrawal) {
        Credential staker = withdrawal.account().stake();
        if (staker == null
                || depositOfStaker(staker).isEmpty()
                || !withdrawal.lovelace().equals(BigInteger.valueOf(balance(staker)))) {
            failures.wrongWithdrawal(withdrawal);
        } else {
            emptied.add(staker);
        }
    }

    private BigInteger certify(Certificate certificate) {
        Credential subject = certificate.credentials().get(0);
        BigInteger deposit = BigInteger.valueOf(
                switch (certificate.type()) {
                    case POOL_REGISTRATION -> registerPool(subject);
                    case DREP_REGISTRATION -> registerDrep(subject);
                    case DREP_RETIREMENT -> -retireDrep(subject);
                    case STAKE_DEREGISTRATION -> -deregister(subject);
                    default -> registerOrDelegate(certificate, subject);
                });
        BigInteger stated = certificate.deposit();
        if (stated != null && !stated.equals(deposit)) {
            failures.wrongDeposit(stated.abs());
        }
        return deposit;
    }

    private long registerPool(Credential pool) {
        return ledger.registeredPool(pool) == null && newPools.add(pool)
                ? parameters.poolDeposit().longValueExact()
                : 0;
    }

    private long registerDrep(Credential drep) {
        if (depositOfDrep(drep).isPresent()) {
            failures.inWords("It registers a DRep that is registered already.");
        }
        dreps.put(drep, Optional.of(drepDeposit()));
        return drepDeposit();
    }

    private long retireDrep(Credential drep) {
        Optional<Long> paid = depositOfDrep(drep);
        if (paid.isEmpty()) {
            failures.inWords("It retires a DRep that is not registered.");
        }
        dreps.put(drep, Optional.empty());
        return paid.orElse(drepDeposit());
    }

    private long deregister(Credential staker) {
        Optional<Long> paid = depositOfStaker(staker);
        if (paid.isEmpty()) {
            failures.notRegistered(staker);
        } else if (balance(staker) != 0) {
            failures.rewardsLeft(balance(staker));
        }
        stakers.put(staker, Optional.empty());
        return paid.orElse(parameters.stakeDeposit().longValueExact());
    }

    private long registerOrDelegate(Certificate certificate, Credential staker) {
        long deposit = 0;
        if (certificate.named(Relation.STAKE_REGISTRATION) != null) {
            if (depositOfStaker(staker).isPresent()) {
                failures.registeredAlready(staker);
            }
            deposit = parameters.stakeDeposit().longValueExact();
            stakers.put(staker, Optional.of(deposit));
        }
        Credential pool = certificate.named(Relation.DELEGATION_TARGET);
        if ((pool != null || certificate.named(Relation.DREP_DELEGATION) != null)
                && depositOfStaker(staker).isEmpty()) {
            failures.notRegistered(staker);
        }
        if (pool != null && ledger.registeredPool(pool) == null && !newPools.contains(pool)) {
            failures.noSuchPool(pool);
        }
        Credential drep = certificate.named(Relation.DREP_DELEGATION_TARGET);
        if (drep != null && depositOfDrep(drep).isEmpty()) {
            failures.noSuchDrep(drep);
        }
        return deposit;
    }

    private long balance(Credential staker) {
        int account = ledger.accounts().findRegistered(staker);
        return account == Accounts.NONE || emptied.contains(staker)
                ? 0
                : ledger.accounts().balance(account);
    }

    private Optional<Long> depositOfStaker(Credential staker) {
        int account = ledger.accounts().findRegistered(staker);
        return stakers.getOrDefault(
                staker,
                account == Accounts.NONE
                        ? Optional.empty()
                        : Optional.of(ledger.accounts().standing(account).deposit()));
    }

    private Optional<Long> depositOfDrep(Credential drep) {
        return dreps.getOrDefault(
                drep, Optional.ofNullable(ledger.registeredDrep(drep)).map(Drep::deposit));
    }

    private long drepDeposit() {
        return requireNonNull(parameters.governance()).drepDeposit().longValueExact();
    }
}
