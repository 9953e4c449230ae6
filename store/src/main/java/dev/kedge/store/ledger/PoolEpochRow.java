package dev.kedge.store.ledger;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.ledger.model.EpochStart;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.PoolStake;
import dev.kedge.ledger.model.RewardType;
import dev.kedge.ledger.state.Book;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Hit;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.sql.Sql;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A pool in an epoch that has ended, and in which it had stake. It is listed at the block that took that epoch's snapshot.
 *
 * @param allStake that of all pools
 * @param rewards what its leader and its members were paid. It is 0 until the second epoch after this one begins.
 */
public record PoolEpochRow(RowKey key, long epoch, PoolStake stake, long allStake, long blocks, long rewards)
        implements Row {
    private static final int EPOCHS_UNTIL_PAID = 2;

    private static final OrderedIndex SNAPSHOTS = OrderedIndex.of(
                    "pool_stake",
                    null,
                    "summary, (SELECT epoch FROM snapshot_event event WHERE NOT paid AND event.position = pool_stake.position)")
            .by("pool + 0");

    private static final String EARNINGS = """
            SELECT ended, coalesce((SELECT blocks FROM pool_blocks WHERE pool = wanted AND epoch = ended), 0),
                coalesce((SELECT lovelace FROM pool_reward WHERE pool = wanted AND epoch = ended AND position + 0 = paid_at), 0)
                + coalesce((SELECT sum(lovelace) FILTER (WHERE type = %d) FROM payout WHERE pool = wanted AND position = paid_at), 0)::bigint
            FROM unnest(?::bigint[], ?::bigint[]) epochs(ended, paid_at), unnest(?::int[]) wanted""".formatted(RewardType.LEADER.number());

    private record Earnings(long blocks, long rewards) {}

    public static RowSource<PoolEpochRow> of(LedgerAt ledger, Pool pool) {
        return new Merge(
                        ledger.snapshot(),
                        List.of(SNAPSHOTS.lane(
                                pool.number(), 0, Range.upToSlot(ledger.until().slot()))))
                .filter(hit -> epochOf(hit) < ledger.epoch())
                .then(hits -> rows(ledger, pool, hits));
    }

    private static List<PoolEpochRow> rows(LedgerAt ledger, Pool pool, List<Hit> hits) {
        List<Long> epochs = hits.stream().map(PoolEpochRow::epochOf).toList();
        Map<Long, EpochStart> starts = ledger.some(
                Book.EPOCHS,
                epochs.stream()
                        .flatMap(epoch -> Stream.of(epoch, epoch + EPOCHS_UNTIL_PAID))
                        .distinct()
                        .toList());
        Object paidAt = Sql.array(epochs, epoch -> {
            EpochStart paying = starts.get(epoch + EPOCHS_UNTIL_PAID);
            return paying == null ? Long.MIN_VALUE : paying.firstSeen().position();
        });
        Map<Long, Earnings> earnings = ledger.snapshot()
                .fetchMap(
                        Sql.of(EARNINGS, Sql.array(epochs), paidAt, new int[] {pool.number()}),
                        row -> row.getLong(1),
                        row -> new Earnings(row.getLong(2), row.getLong(3)));
        return hits.stream()
                .map(hit -> {
                    long epoch = epochOf(hit);
                    Earnings earned = requireNonNull(earnings.get(epoch));
                    return new PoolEpochRow(
                            hit.key(),
                            epoch,
                            PoolStake.read(new CborReader(hit.get(0, byte[].class))),
                            requireNonNull(requireNonNull(starts.get(epoch)).activeStake()),
                            earned.blocks,
                            earned.rewards);
                })
                .toList();
    }

    private static long epochOf(Hit hit) {
        return hit.get(1, Long.class);
    }
}
