package dev.kedge.store.transactions;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.ExhaustiveScan;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Lookup;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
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

    private static final String COLUMNS = "position, tx.hash, valid, fee, ttl";
    private static final String AT_POSITIONS = "SELECT " + COLUMNS + " FROM tx WHERE position = ANY(?::bigint[])";

    private static final String WITH_BLOCK_AND_BYTES =
            "SELECT " + COLUMNS + ", block.hash, slot, height, " + StoredCbor.COLUMNS
                    + " FROM tx JOIN block ON slot = slot_of(position) JOIN tx_cbor USING (position) WHERE tx.hash = ?";

    private static final Lookup<Long, TxRow> AT = new Lookup<>(
            1_000,
            (snapshot, positions) ->
                    snapshot.mapLater(Sql.of(AT_POSITIONS, Sql.array(positions)), row -> row.getLong(1), TxRow::of));

    /** Finds a transaction, and saves the request from looking up its location and its bytes. */
    public static Optional<TxRow> withHash(Snapshot snapshot, Hash hash) {
        Optional<TxRow> stored = snapshot.fetchFirst(Sql.of(WITH_BLOCK_AND_BYTES, (Object) hash.bytes()), row -> {
            TxRow found = of(row);
            long position = found.key.position();
            TxPositions.remember(
                    snapshot, position, hash, new BlockRef(new Hash(row.getBytes(6)), row.getLong(7), row.getLong(8)));
            TxBytes.remember(snapshot, new TxBytes.Stored(position, hash, found.valid, StoredCbor.read(row, 9)));
            return found;
        });
        if (stored.isEmpty()) {
            GoneTransactions.refuse(snapshot, List.of(hash));
        }
        return stored;
    }

    /** Every transaction in these ranges, with no relations. */
    public static RowSource<Touch> all(Snapshot snapshot, List<Range> ranges) {
        RowSource<Touch> stored = Touch.listedIn(
                snapshot,
                ranges.stream().map(range -> IN_ORDER.lane(0, 0, range)).toList());
        // A range of one transaction was found by its hash, so that has been kept however old it is.
        return ranges.stream()
                        .allMatch(range -> range.from().position() == range.to().position())
                ? stored
                : snapshot.coverage()
                        .refusingPruned(
                                stored,
                                gone -> ranges.stream()
                                        .anyMatch(range -> !range.within(gone).isEmpty()));
    }

    /** The slot of the chain's first transaction after genesis, which a matched or a pruned index need not keep. */
    public static Optional<Long> firstSlot(Snapshot snapshot) {
        if (!snapshot.coverage().hasEverySubject()
                || snapshot.coverage().prunedTo().isPresent()) {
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
        Sql query = Sql.of(AT_POSITIONS, Sql.array(touches, touch -> touch.key().position()));
        for (Sql condition : conditions) {
            query = query.then(" AND ", condition);
        }
        Map<Long, Touch> byPosition = new HashMap<>();
        touches.forEach(touch -> byPosition.put(touch.key().position(), touch));
        Map<Long, TxRow> found = snapshot.fetchMap(
                query, row -> row.getLong(1), row -> of(requireNonNull(byPosition.get(row.getLong(1))), row));
        if (conditions.isEmpty()) {
            refuseGone(snapshot, byPosition.keySet(), found);
        }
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
        Map<Long, TxRow> found = AT.all(snapshot, positions);
        refuseGone(snapshot, positions, found);
        return positions.stream().map(found::get).filter(Objects::nonNull).toList();
    }

    /** Looks these up with the request's next round trip. */
    public static void expect(Snapshot snapshot, List<Long> positions) {
        AT.expect(snapshot, positions);
    }

    public int index() {
        return Position.index(key.position());
    }

    private static void refuseGone(Snapshot snapshot, Collection<Long> wanted, Map<Long, TxRow> found) {
        wanted.stream()
                .filter(position -> !found.containsKey(position))
                .forEach(position -> GoneTransactions.refuseAt(snapshot, position));
    }

    private static TxRow of(ResultSet row) throws SQLException {
        return of(new Touch(new RowKey(row.getLong(1), 0), 0), row);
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
