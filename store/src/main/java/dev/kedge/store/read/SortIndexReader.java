package dev.kedge.store.read;

import dev.kedge.query.cursor.Edge;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.list.PlacedRow;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a list's rows from a {@link SortIndex}, one way along an order that has one field. */
record SortIndexReader<E extends Row, R extends Row>(SortIndex<E, R> index, Range range, Order sort, boolean backward)
        implements OrderedMerge<SortIndexReader.Lane<E>, PlacedRow<E>> {

    record Lane<E>(SortedLanes<E> tree, SortedLanes.After after) {}

    /** The rows among the next entries. With no edge, it starts at the end that it leads away from. */
    OwnOrders.Read<R> read(@Nullable Edge from, int entries) {
        Edge start = from == null ? nearEnd() : from;

        RowKey at = start.after() == backward ? justShortOf(start.key()) : start.key();
        List<Lane<E>> lanes = index.lanes().stream()
                .flatMap(tree -> IntStream.range(0, tree.count())
                        .mapToObj(lane -> new Lane<>(
                                tree, new SortedLanes.After(lane, start.values().get(0), at))))
                .toList();
        Stream<PlacedRow<E>> unlisted = index.unlisted().stream()
                .map(this::placed)
                .filter(row -> (sort.compare(row.before(), start) < 0) == backward);
        List<PlacedRow<E>> found = Stream.concat(first(lanes, entries).stream(), unlisted)
                .sorted(order())
                .limit(entries)
                .takeWhile(row -> byValue() == Direction.ASCENDING || !isBelowAll(row.before()))
                .toList();
        List<E> inRange = found.stream()
                .filter(placed -> !isBelowAll(placed.before()))
                .map(PlacedRow::row)
                .filter(row -> range.contains(row.key()))
                .toList();
        return new OwnOrders.Read<>(
                inRange.isEmpty() ? List.of() : index.rows().apply(inRange),
                found.size() < entries ? null : edge(found.get(entries - 1).row(), !backward));
    }

    @Override
    public Comparator<PlacedRow<E>> order() {
        return way(Direction.ASCENDING).of(Comparator.<PlacedRow<E>, Edge>comparing(PlacedRow::before, sort::compare));
    }

    @Override
    public Object treeOf(Lane<E> lane) {
        return lane.tree;
    }

    @Override
    public Supplier<List<List<PlacedRow<E>>>> read(List<Lane<E>> lanes, int share) {
        Supplier<List<List<E>>> found = lanes.get(0)
                .tree
                .next(index.snapshot(), lanes.stream().map(Lane::after).toList(), byValue(), way(sort.chain()), share);
        return () -> Lists.eachWith(lanes, found.get(), (lane, row) -> placed(row));
    }

    @Override
    public Lane<E> past(Lane<E> lane, PlacedRow<E> row, @Nullable PlacedRow<E> last) {
        Edge edge = row.before();
        return new Lane<>(
                lane.tree,
                new SortedLanes.After(lane.after.lane(), edge.values().get(0), edge.key()));
    }

    /** Null sorts after every value. */
    private Edge nearEnd() {
        return sort.startOf(byValue() == Direction.ASCENDING ? index.least() : null, backward);
    }

    private boolean isBelowAll(Edge edge) {
        byte[] value = edge.values().get(0);
        return value != null && Arrays.compareUnsigned(value, index.least()) < 0;
    }

    private RowKey justShortOf(RowKey key) {
        return way(sort.chain()) == Direction.ASCENDING ? key.previous() : key.next();
    }

    private PlacedRow<E> placed(E row) {
        return new PlacedRow<>(row, edge(row, false));
    }

    private Edge edge(E entry, boolean after) {
        return new Edge(entry.key(), Collections.singletonList(index.value().apply(entry)), after);
    }

    private Direction byValue() {
        return way(sort.keys().get(0).direction());
    }

    private Direction way(Direction forward) {
        return backward ? forward.reversed() : forward;
    }
}
