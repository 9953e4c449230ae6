package dev.kedge.ledger.staking;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Withdrawal;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** What an account has withdrawn, and what instant rewards have paid it. */
public record RewardTally(BigInteger withdrawn, BigInteger fromReserves, BigInteger fromTreasury) {
    public static final RewardTally NONE = new RewardTally(BigInteger.ZERO, BigInteger.ZERO, BigInteger.ZERO);

    /** What a transaction adds to each account. One that gets nothing is left out: a withdrawal of zero is a common way to run a script. */
    public static Map<Credential, RewardTally> addedBy(Transaction tx) {
        if (!tx.valid() || (tx.withdrawals().isEmpty() && tx.certificates().isEmpty())) {
            return Map.of();
        }
        Map<Credential, RewardTally> added = new LinkedHashMap<>();
        for (Withdrawal taken : tx.withdrawals()) {
            Credential staker = taken.account().stake();
            if (staker != null) {
                added.merge(
                        staker, new RewardTally(taken.lovelace(), BigInteger.ZERO, BigInteger.ZERO), RewardTally::plus);
            }
        }
        tx.certificates().stream()
                .flatMap(certificate -> Stream.ofNullable(certificate.instantRewards()))
                .forEach(move -> move.rewards()
                        .forEach((staker, lovelace) -> added.merge(
                                staker,
                                move.fromTreasury()
                                        ? new RewardTally(BigInteger.ZERO, BigInteger.ZERO, lovelace)
                                        : new RewardTally(BigInteger.ZERO, lovelace, BigInteger.ZERO),
                                RewardTally::plus)));
        added.values().removeIf(NONE::equals);
        return added;
    }

    public RewardTally plus(RewardTally more) {
        return new RewardTally(
                withdrawn.add(more.withdrawn),
                fromReserves.add(more.fromReserves),
                fromTreasury.add(more.fromTreasury));
    }
}
