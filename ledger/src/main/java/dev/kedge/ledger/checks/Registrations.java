package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.ledger.staking.RewardAccount;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The stake addresses, pools and DReps that are registered. No account earns rewards, and no pool retires. */
final class Registrations {
    private final Map<Credential, RewardAccount> accounts;
    private final Set<Credential> pools;
    private final Set<Credential> dreps;

    Registrations() {
        this(Map.of(), Set.of(), Set.of());
    }

    private Registrations(Map<Credential, RewardAccount> accounts, Set<Credential> pools, Set<Credential> dreps) {
        this.accounts = new HashMap<>(accounts);
        this.pools = new HashSet<>(pools);
        this.dreps = new HashSet<>(dreps);
    }

    Registrations copy() {
        return new Registrations(accounts, pools, dreps);
    }

    Map<Credential, RewardAccount> accounts() {
        return Collections.unmodifiableMap(accounts);
    }

    /** Gives the deposit that it pays, or negative the one that it takes back. */
    BigInteger apply(Certificate certificate, ProtocolParameters parameters, Failures failures) {
        Credential subject = certificate.credentials().get(0);
        BigInteger drepDeposit = requireNonNull(parameters.governance()).drepDeposit();
        BigInteger deposit = switch (certificate.type()) {
            case POOL_REGISTRATION -> pools.add(subject) ? parameters.poolDeposit() : BigInteger.ZERO;
            case DREP_REGISTRATION -> {
                if (!dreps.add(subject)) {
                    failures.inWords("It registers a DRep that is registered already.");
                }
                yield drepDeposit;
            }
            case DREP_RETIREMENT -> {
                if (!dreps.remove(subject)) {
                    failures.inWords("It retires a DRep that is not registered.");
                }
                yield drepDeposit.negate();
            }
            default -> applyToAccount(certificate, subject, parameters.stakeDeposit(), failures);
        };
        BigInteger stated = certificate.deposit();
        if (stated != null && !stated.equals(deposit)) {
            failures.wrongDeposit(stated.abs());
        }
        return deposit;
    }

    private BigInteger applyToAccount(
            Certificate certificate, Credential staker, BigInteger deposit, Failures failures) {
        boolean registers = certificate.named(Relation.STAKE_REGISTRATION) != null;
        boolean deregisters = certificate.named(Relation.STAKE_DEREGISTRATION) != null;
        Credential pool = certificate.named(Relation.DELEGATION_TARGET);
        if (registers && accounts.putIfAbsent(staker, new RewardAccount(null, BigInteger.ZERO)) != null) {
            failures.registeredAlready(staker);
        }
        if ((deregisters || pool != null || certificate.named(Relation.DREP_DELEGATION) != null)
                && !accounts.containsKey(staker)) {
            failures.notRegistered(staker);
        }
        if (deregisters) {
            accounts.remove(staker);
            return deposit.negate();
        }
        if (pool != null) {
            accounts.put(staker, new RewardAccount(pool, BigInteger.ZERO));
        }
        return registers ? deposit : BigInteger.ZERO;
    }
}
