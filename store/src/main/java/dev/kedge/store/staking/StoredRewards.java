package dev.kedge.store.staking;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.ledger.staking.RewardTally;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.Statements;
import dev.kedge.store.sql.Sql;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads the running sums of reward_tally. */
public final class StoredRewards {
    private static final String QUERY = """
            SELECT id, withdrawn, from_reserves, from_treasury FROM unnest(?::bigint[]) id,
            LATERAL (SELECT * FROM reward_tally WHERE staker_id = id AND position <= ? ORDER BY position DESC LIMIT 1) last""";

    private StoredRewards() {}

    public static RewardTally of(Snapshot snapshot, Credential staker, BlockRef until) {
        Long[] id = snapshot.ids(List.of(staker)).values().toArray(Long[]::new);
        return asOf(snapshot, id, Position.lastOf(until.slot())).values().stream()
                .findFirst()
                .orElse(RewardTally.NONE);
    }

    /** An account that has withdrawn nothing may be left out. */
    public static Map<Credential, Long> withdrawn(Snapshot snapshot, Collection<Credential> stakers, BlockRef until) {
        Map<Bytes, Long> ids = snapshot.ids(stakers);
        Map<Long, RewardTally> tallies =
                asOf(snapshot, ids.values().toArray(Long[]::new), Position.lastOf(until.slot()));
        return stakers.stream()
                .filter(staker -> tallies.containsKey(ids.get(staker)))
                .collect(Collectors.toMap(
                        staker -> staker,
                        staker -> requireNonNull(tallies.get(ids.get(staker)))
                                .withdrawn()
                                .longValueExact()));
    }

    /** By id, the tally of each of these accounts up to and including the position. One that has had nothing by then is left out. */
    static Map<Long, RewardTally> asOf(Statements index, Long[] stakerIds, long position) {
        return index.fetchMap(
                Sql.of(QUERY, stakerIds, position),
                row -> row.getLong(1),
                row -> new RewardTally(
                        row.getBigDecimal(2).toBigIntegerExact(),
                        row.getBigDecimal(3).toBigIntegerExact(),
                        row.getBigDecimal(4).toBigIntegerExact()));
    }
}
