package dev.kedge.store.transactions;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.ExhaustiveScan;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A transaction without its bytes. */
public record TxRow(
        RowKey key,
        Hash hash,
        boolean valid,
        @Nullable BigInteger fee,
        @Nullable BigInteger ttl,
        int relations) implements Row {

    private static final OrderedIndex IN_ORDER = OrderedIndex.of("tx", null, "");

    /** Every transaction in these ranges, with no relations. */
    public static RowSource<Touch> all(Snapshot snapshot, List<Range> ranges) {
        return Touch.listedIn(
                snapshot,
                ranges.stream().map(range -> IN_ORDER.lane(0, 0, range)).toList());
    }

    /** The slot of the chain's first transaction after genesis, which a matched index need not keep. */
    public static Optional<Long> firstSlot(Snapshot snapshot) {
        if (!snapshot.coverage().hasEverySubject()) {
            Sql query = Sql.of("SELECT slot FROM block_total WHERE slot >= 0 ORDER BY slot LIMIT 1");
            return snapshot.uncovered().fetchFirst(query, row -> row.getLong(1));
        }
        return ExhaustiveScan.rows(
                        all(snapshot, List.of(Range.ALL)), Range.ofSlots(0, Position.MAX_SLOT), Direction.ASCENDING, 1)
                .stream()
                .map(tx -> tx.key().slot())
                .findFirst();
    }

    public static List<TxRow> load(Snapshot snapshot, List<Touch> touches) {
        return load(snapshot, touches, List.of());
    }

    /** The transactions of these entries that meet the conditions, in the same order. */
    public static List<TxRow> load(Snapshot snapshot, List<Touch> touches, List<Sql> conditions) {
        Sql query = Sql.of(
                "SELECT position, hash, valid, fee, ttl FROM tx WHERE position = ANY(?::bigint[])",
                Sql.array(touches, touch -> touch.key().position()));
        for (Sql condition : conditions) {
            query = query.then(" AND ", condition);
        }
        Map<Long, Touch> byPosition = new HashMap<>();
        touches.forEach(touch -> byPosition.put(touch.key().position(), touch));
        Map<Long, TxRow> found = snapshot.fetchMap(
                query, row -> row.getLong(1), row -> of(requireNonNull(byPosition.get(row.getLong(1))), row));
        return touches.stream()
                .map(touch -> found.get(touch.key().position()))
                .filter(Objects::nonNull)
                .toList();
    }

    /** The transaction must be on the chain. */
    public static TxRow at(Snapshot snapshot, long position) {
        return at(snapshot, List.of(position)).get(0);
    }

    public static List<TxRow> at(Snapshot snapshot, List<Long> positions) {
        List<Touch> touches = positions.stream()
                .map(position -> new Touch(new RowKey(position, 0), 0))
                .toList();
        return load(snapshot, touches);
    }

    public int index() {
        return Position.index(key.position());
    }

    private static TxRow of(Touch touch, ResultSet row) throws SQLException {
        return new TxRow(
                touch.key(),
                new Hash(row.getBytes(2)),
                row.getBoolean(3),
                whole(row.getBigDecimal(4)),
                whole(row.getBigDecimal(5)),
                touch.relations());
    }

    public static @Nullable BigInteger whole(@Nullable BigDecimal value) {
        return value == null ? null : value.toBigIntegerExact();
    }
}
