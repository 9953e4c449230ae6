package dev.kedge.store.ledger;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.Pool;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The pools that are registered, and the retirements that stand. Each roll is read in its own order and passes no entry that has left
 * it. A key is a place on its roll, and no fact of the chain.
 */
public final class PoolRolls {
    /** Stands where a retirement has its epoch. */
    private static final long REGISTERED = -1;

    private static final String ENTER = "INSERT INTO pool_roll VALUES (?, NULL, ?, ?, ?)";
    private static final String ENTER_LAST = """
            INSERT INTO pool_roll SELECT ?, NULL, ?, coalesce(max(rank) + 1, 0), ? FROM pool_roll WHERE until IS NULL AND epoch = ?""";
    private static final String LEAVE = "UPDATE pool_roll SET until = ? WHERE until IS NULL AND epoch = ? AND pool = ?";

    private static final OrderedIndex ENTRIES = OrderedIndex.of(Sql.of("pool_roll"), "epoch", "rank", "pool");

    private PoolRolls() {}

    /** In the order of their first registrations. One that is retiring is still registered. */
    public static RowSource<Keyed<PoolRow>> registered(LedgerAt ledger) {
        return between(ledger, REGISTERED, REGISTERED);
    }

    /** By the epoch in which they left, and then in the order of their certificates. */
    public static RowSource<Keyed<PoolRow>> retired(LedgerAt ledger) {
        return between(ledger, 0, ledger.epoch());
    }

    /** By the epoch in which they will leave, and then in the order of their certificates. */
    public static RowSource<Keyed<PoolRow>> retiring(LedgerAt ledger) {
        return between(ledger, ledger.epoch() + 1, Range.ALL.to().position());
    }

    /** Few blocks change a roll, so each change is sent by itself. */
    static void write(Connection connection, long slot, @Nullable Pool before, Pool after) {
        int pool = after.number();
        boolean wasRegistered = before != null && !before.retired();
        if (!wasRegistered && !after.retired()) {
            Sql.of(ENTER, slot, REGISTERED, pool, pool).execute(connection);
        } else if (wasRegistered && after.retired()) {
            Sql.of(LEAVE, slot, REGISTERED, pool).execute(connection);
        }
        Pool.Retirement earlier = before == null ? null : before.retirement();
        Pool.Retirement due = after.retirement();
        if (earlier != null && !earlier.equals(due)) {
            Sql.of(LEAVE, slot, earlier.epoch(), pool).execute(connection);
        }
        if (due != null && !due.equals(earlier)) {
            Sql.of(ENTER_LAST, slot, due.epoch(), pool, due.epoch()).execute(connection);
        }
    }

    /** Whether the entries that stand are those of these pools, in their order. */
    static boolean agreeWith(Connection connection, Collection<Pool> pools) {
        record Entry(long epoch, int pool) {}
        Stream<Entry> registered = pools.stream()
                .filter(pool -> !pool.retired())
                .map(Pool::number)
                .sorted()
                .map(pool -> new Entry(REGISTERED, pool));
        SortedMap<Pool.Retirement, Integer> leaving =
                new TreeMap<>(Comparator.comparingLong(Pool.Retirement::epoch).thenComparing(Pool.Retirement::place));
        pools.forEach(pool -> Optional.ofNullable(pool.retirement()).ifPresent(due -> leaving.put(due, pool.number())));
        return Sql.of("SELECT epoch, pool FROM pool_roll WHERE until IS NULL ORDER BY epoch, rank")
                .fetch(connection, row -> new Entry(row.getLong(1), row.getInt(2)))
                .equals(Stream.concat(
                                registered,
                                leaving.entrySet().stream()
                                        .map(due -> new Entry(due.getKey().epoch(), due.getValue())))
                        .toList());
    }

    private static RowSource<Keyed<PoolRow>> between(LedgerAt ledger, long firstEpoch, long lastEpoch) {
        long slot = ledger.until().slot();
        List<Lane> lanes = new ArrayList<>(
                List.of(ENTRIES.where("until IS NULL AND since + 0 <= ?", slot).lane()));
        if (!ledger.until().equals(ledger.snapshot().tip())) {
            lanes.add(ENTRIES.where("until > ? AND since + 0 <= ?", slot, slot).lane());
        }
        return new Merge(ledger.snapshot(), lanes)
                .within(new Range(new RowKey(firstEpoch, 0), RowKey.lastOfTx(lastEpoch)))
                .then(hits -> {
                    Map<Integer, Credential> ids = ledger.poolIds(hits.stream().map(hit -> hit.get(0, Integer.class)));
                    Map<Integer, PoolRow> pools = PoolRow.find(ledger, ids.values()).stream()
                            .collect(Collectors.toMap(row -> row.pool().number(), row -> row));
                    return hits.stream()
                            .map(hit -> new Keyed<>(hit.key(), requireNonNull(pools.get(hit.get(0, Integer.class)))))
                            .toList();
                });
    }
}
