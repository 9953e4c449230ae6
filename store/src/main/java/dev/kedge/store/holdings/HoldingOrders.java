package dev.kedge.store.holdings;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.FirstAppearances;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Reads holdings in the order of their oldest or newest unspent outputs, without reading any output. */
public final class HoldingOrders {
    /**
     * Takes what a {@link Tree} has, and the direction. It adds a stake credential's two roles up, and counts the entries that it read.
     * The planner takes the partial B-trees only if it is told that the position is not null.
     */
    private static final String NEXT = """
            SELECT position, index, place, sum(quantity), sum(count(*)) OVER () FROM (
                SELECT held.* FROM unnest(?::bigint[]) wanted_node, LATERAL (
                    SELECT %2$s_position AS position, %2$s_index AS index, place, quantity FROM holding
                    WHERE %1$s AND node = wanted_node AND (%2$s_position, %2$s_index) BETWEEN (?, ?) AND (?, ?)
                      AND %2$s_position IS NOT NULL AND since <= ? AND coalesce(until > ?, true)
                    ORDER BY 1 %3$s, 2 %3$s FETCH FIRST ? ROWS WITH TIES) held
                ORDER BY 1 %3$s, 2 %3$s FETCH FIRST ? ROWS WITH TIES) near
            GROUP BY 1, 2, 3 ORDER BY 1 %3$s, 2 %3$s""";

    /** @param offset where a row's place has the address or the asset that the tree lists */
    private record Tree(String condition, String end, int offset) {}

    private static final Tree HOLDERS = new Tree("asset_id + 0 = ? AND role = 0", "oldest", HoldingTable.PART_BYTES);
    private static final Tree BY_OLDEST = new Tree("owner_id + 0 = ? AND role > 1", "oldest", 0);
    private static final Tree BY_NEWEST = new Tree("owner_id + 0 = ?", "newest", 0);

    /** How much a holder has, or how much is held of an asset. Its row's key is the output by which it is ordered. */
    public record Held<T>(T subject, BigInteger quantity) {}

    private record Entry(RowKey output, RowKey firstSeen, BigInteger quantity, boolean inFullRead) {}

    private HoldingOrders() {}

    /** An asset's holders by their oldest outputs, in both directions. Empty where the tables cannot tell as of this block. */
    public static Optional<RowSource<Keyed<Held<Address>>>> holdersOf(
            Snapshot snapshot, BlockRef until, AssetRow asset) {
        return snapshot.coverage().hasHoldingsAt(until)
                ? Optional.of(read(snapshot, until, HOLDERS, HOLDERS, asset.id(), FirstAppearances::addresses))
                : Optional.empty();
    }

    /**
     * An account's assets, ascending by their oldest output and descending by their newest. A read has all the assets of each output that
     * it reaches, in no order. Empty where the tables cannot tell what the caller may see as of this block.
     */
    public static Optional<RowSource<Keyed<Held<AssetId>>>> assetsOf(
            Snapshot snapshot, BlockRef until, Owners account) {
        if (OutputSum.judgesEachOutput(snapshot, account)
                || !snapshot.coverage().hasHoldingsAt(until)) {
            return Optional.empty();
        }
        return account.ids(snapshot).stakes().stream()
                .findFirst()
                .map(id -> read(snapshot, until, BY_OLDEST, BY_NEWEST, id, FirstAppearances::assets)
                        .filter(row -> snapshot.scope().shows(row.value().subject())));
    }

    private static <T> RowSource<Keyed<Held<T>>> read(
            Snapshot snapshot,
            BlockRef until,
            Tree ascending,
            Tree descending,
            long id,
            BiFunction<Snapshot, Stream<RowKey>, Map<RowKey, T>> subjectsAt) {
        return (range, direction, entries) -> {
            Tree tree = direction == Direction.ASCENDING ? ascending : descending;
            Sql query = Sql.of(
                    NEXT.formatted(tree.condition(), tree.end(), direction.keyword()),
                    Sql.array(Lifetime.nodesAt(until.slot(), snapshot.tip().slot())),
                    id,
                    range.from().position(),
                    range.from().ordinal(),
                    range.to().position(),
                    range.to().ordinal(),
                    until.slot(),
                    until.slot(),
                    entries,
                    entries);
            List<Entry> found = snapshot.fetch(
                    query,
                    row -> new Entry(
                            new RowKey(row.getLong(1), row.getInt(2)),
                            HoldingPlace.keyIn(row.getBytes(3), tree.offset()),
                            row.getBigDecimal(4).toBigIntegerExact(),
                            row.getLong(5) >= entries));
            Map<RowKey, T> subjects = subjectsAt.apply(snapshot, found.stream().map(Entry::firstSeen));
            return new RowSource.Scan<>(
                    found.stream()
                            .map(entry -> new Keyed<>(
                                    entry.output(),
                                    new Held<T>(requireNonNull(subjects.get(entry.firstSeen())), entry.quantity())))
                            .toList(),
                    !found.isEmpty() && found.get(0).inFullRead()
                            ? found.get(found.size() - 1).output()
                            : null);
        };
    }
}
