package dev.kedge.store.read;

import dev.kedge.query.cursor.Edge;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.list.PlacedRow;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a list's rows from a {@link SortIndex}, one way along an order that has one field. */
record SortIndexReader<R extends Row>(
        FilteredList<R, ?> list, SortIndex<R> index, Range range, Order sort, boolean backward)
        implements OrderedMerge<SortIndexReader.Lane, PlacedRow<R>> {

    /** The rows of one key after a value and a place. */
    record Lane(SortedTree tree, long key, String atValue, RowKey at) {}

    /** The rows among the next entries. With no edge, it starts at the end that it leads away from. */
    OwnOrders.Read<R> read(@Nullable Edge from, int entries) {
        Edge start = from == null ? nearEnd() : from;
        String atValue = index.values().spell(start.values().get(0));
        RowKey at = start.after() == backward ? justShortOf(start.key()) : start.key();
        List<Lane> lanes = index.keys().entrySet().stream()
                .flatMap(tree -> tree.getValue().stream().map(key -> new Lane(tree.getKey(), key, atValue, at)))
                .toList();
        Stream<PlacedRow<R>> unlisted = index.unlisted().stream()
                .map(this::placed)
                .filter(row -> (sort.compare(row.before(), start) < 0) == backward);
        List<PlacedRow<R>> found = Stream.concat(first(lanes, entries).stream(), unlisted)
                .sorted(order())
                .limit(entries)
                .takeWhile(row -> byValue() == Direction.ASCENDING || !isBelowAll(row.before()))
                .toList();
        List<R> inRange = found.stream()
                .filter(placed -> !isBelowAll(placed.before()))
                .map(PlacedRow::row)
                .filter(row -> range.contains(row.key()))
                .toList();
        return new OwnOrders.Read<>(
                index.sieve().apply(inRange),
                found.size() < entries ? null : sort.edge(found.get(entries - 1).row(), list, !backward));
    }

    @Override
    public Comparator<PlacedRow<R>> order() {
        return way(Direction.ASCENDING).of(Comparator.<PlacedRow<R>, Edge>comparing(PlacedRow::before, sort::compare));
    }

    @Override
    public Snapshot snapshot() {
        return index.snapshot();
    }

    @Override
    public Object treeOf(Lane lane) {
        return lane.tree;
    }

    @Override
    public PlacedRow<R> entry(ResultSet row) throws SQLException {
        return placed(index.row().read(row));
    }

    @Override
    public Lane past(Lane lane, PlacedRow<R> row, @Nullable PlacedRow<R> last) {
        Edge edge = row.before();
        return new Lane(lane.tree, lane.key, index.values().spell(edge.values().get(0)), edge.key());
    }

    @Override
    public Sql select(int[] numbers, List<Lane> lanes, int share) {
        String next = lanes.get(0)
                .tree
                .next("lane.at_value", "lane.at_position, lane.at_ordinal", byValue(), way(sort.chain()));
        return Sql.of(
                """
                SELECT lane.n, hit.*
                FROM (SELECT *, ?::int AS share FROM unnest(?::int[], ?::bigint[], ?::text[]::%s[], ?::bigint[], ?::int[])
                          given(n, key, at_value, at_position, at_ordinal)) lane, LATERAL (%s) hit""".formatted(index.values().sqlType(), next),
                share,
                numbers,
                lanes.stream().mapToLong(Lane::key).toArray(),
                lanes.stream().map(Lane::atValue).toArray(String[]::new),
                lanes.stream().mapToLong(lane -> lane.at.position()).toArray(),
                lanes.stream().mapToInt(lane -> lane.at.ordinal()).toArray());
    }

    /** Null sorts after every value. */
    private Edge nearEnd() {
        return new Edge(
                way(sort.chain()) == Direction.ASCENDING ? Range.ALL.from() : Range.ALL.to(),
                Collections.singletonList(byValue() == Direction.ASCENDING ? index.least() : null),
                backward);
    }

    private boolean isBelowAll(Edge edge) {
        byte[] value = edge.values().get(0);
        return value != null && Arrays.compareUnsigned(value, index.least()) < 0;
    }

    private RowKey justShortOf(RowKey key) {
        return way(sort.chain()) == Direction.ASCENDING ? key.previous() : key.next();
    }

    private PlacedRow<R> placed(R row) {
        return new PlacedRow<>(row, sort.edge(row, list, false));
    }

    private Direction byValue() {
        return way(sort.keys().get(0).direction());
    }

    private Direction way(Direction forward) {
        return backward ? forward.reversed() : forward;
    }
}
