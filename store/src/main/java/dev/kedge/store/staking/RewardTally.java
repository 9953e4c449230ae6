package dev.kedge.store.staking;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Withdrawal;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jooq.DSLContext;

/** What an account has withdrawn, and what instant rewards have paid it. */
public record RewardTally(BigInteger withdrawn, BigInteger fromReserves, BigInteger fromTreasury) {
    public static final RewardTally NONE = new RewardTally(BigInteger.ZERO, BigInteger.ZERO, BigInteger.ZERO);

    private static final String QUERY = """
            SELECT id, withdrawn, from_reserves, from_treasury FROM unnest(?::bigint[]) id,
            LATERAL (SELECT * FROM reward_tally WHERE staker_id = id AND position <= ? ORDER BY position DESC LIMIT 1) last""";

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

    /** By id, the tally of each of these accounts up to and including the position. One that has had nothing by then is left out. */
    public static Map<Long, RewardTally> asOf(DSLContext sql, Long[] stakerIds, long position) {
        return sql.connectionResult(connection -> Sql.of(QUERY, stakerIds, position)
                .fetchById(
                        connection,
                        row -> new RewardTally(
                                row.getBigDecimal(2).toBigIntegerExact(),
                                row.getBigDecimal(3).toBigIntegerExact(),
                                row.getBigDecimal(4).toBigIntegerExact())));
    }

    public RewardTally plus(RewardTally more) {
        return new RewardTally(
                withdrawn.add(more.withdrawn),
                fromReserves.add(more.fromReserves),
                fromTreasury.add(more.fromTreasury));
    }
}
