package dev.kedge.query.paging;

import dev.kedge.query.cursor.Edge;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.list.PlacedRow;
import dev.kedge.query.list.SortedSource;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows in the order of some fields. With no {@link SortedSource}, all of them are read and sorted for each page, so their number is bounded.
 *
 * <p>A range or a filter can drop most of an index's entries, and then the whole set may be the shorter read. So while a page is not
 * full, the two are read by turns. Only if the set passes its bound too is the page left short.
 *
 * <p>An index has the first field alone, so with more fields a page also reads all the rows that tie with its own on that one.
 */
final class SortedRows<R extends Row> implements OwnOrders.Reader<R> {
    /** An entry can be a transaction with many outputs, so rows have a bound of their own. */
    private static final long MAX_ROWS =
            Math.max(Order.MAX_SORTED, Runtime.getRuntime().maxMemory() / 2_048);

    private final FilteredList<R, ?> list;
    private final Range range;
    private final Order order;
    private final @Nullable SortedSource<R> index;
    private final RangeScan<R> wholeSet;
    private final List<PlacedRow<R>> rows = new ArrayList<>();

    SortedRows(FilteredList<R, ?> list, Range range, Order order) {
        this.list = list;
        this.range = range;
        this.order = order;
        index = order.followsChain()
                ? null
                : list.sortIndexes().apply(order.keys().get(0).field()).orElse(null);
        wholeSet = new RangeScan<>(list.source(), range, Direction.ASCENDING);
        while (index == null && wholeSet.hasMore()) {
            if (isTooLarge()) {
                throw Order.tooLargeToSort(order.keys().get(0).field());
            }
            gather(RangeScan.LARGEST_READ);
        }
    }

    @Override
    public OwnOrders.Read<R> read(@Nullable Edge from, boolean backward, int wanted) {
        List<R> found = new ArrayList<>();
        boolean breaksTies = order.keys().size() > 1;
        Edge at = from != null && breaksTies ? order.startOf(from.values().get(0), backward) : from;

        // The first read has some to spare, for the rows that came after the walk's block.
        for (int entries = wanted + wanted / 4;
                index != null && wholeSet.hasMore();
                entries = Math.min(RangeScan.LARGEST_READ, entries * 4)) {
            OwnOrders.Read<R> next = index.reader(range, order.byFirstField()).read(at, backward, entries);
            found.addAll(next.rows());
            at = next.stoppedAt();
            List<R> ready = breaksTies ? withTiesBroken(found, from, at, backward) : found;
            if (at == null || ready.size() >= wanted || isTooLarge()) {
                return new OwnOrders.Read<>(ready, at != null && breaksTies ? pastLast(ready, backward) : at);
            }
            gather(entries);
        }
        return readSorted(from, backward, wanted);
    }

    /** Sorts rows that the index gave by their first field. It leaves out those up to the edge, and those that may tie with a row still unread. */
    private List<R> withTiesBroken(List<R> found, @Nullable Edge from, @Nullable Edge stoppedAt, boolean backward) {
        Comparator<PlacedRow<R>> forward = Comparator.comparing(PlacedRow::before, order::compare);
        return found.stream()
                .map(row -> new PlacedRow<>(row, order.edge(row, list, false)))
                .filter(placed -> from == null || (order.compare(placed.before(), from) < 0) == backward)
                .filter(placed -> stoppedAt == null
                        || !Arrays.equals(
                                placed.before().values().get(0),
                                stoppedAt.values().get(0)))
                .sorted(backward ? forward.reversed() : forward)
                .map(PlacedRow::row)
                .toList();
    }

    /** With no row, more of them tie on the first field than can be sorted. */
    private Edge pastLast(List<R> ready, boolean backward) {
        if (ready.isEmpty()) {
            throw Order.tooLargeToSort(order.keys().get(1).field());
        }
        return order.edge(ready.get(ready.size() - 1), list, !backward);
    }

    /** Reads more of the whole set, and sorts it once it has all. */
    private void gather(int entries) {
        wholeSet.read((int) Math.min(entries, Order.MAX_SORTED + 1 - wholeSet.entriesRead()))
                .forEach(row -> rows.add(new PlacedRow<>(row, order.edge(row, list, false))));
        if (!wholeSet.hasMore()) {
            rows.sort(Comparator.comparing(PlacedRow::before, order::compare));
        }
    }

    private boolean isTooLarge() {
        return wholeSet.entriesRead() > Order.MAX_SORTED || rows.size() > MAX_ROWS;
    }

    private OwnOrders.Read<R> readSorted(@Nullable Edge from, boolean backward, int wanted) {
        List<R> found = new ArrayList<>();
        int step = backward ? -1 : 1;
        for (int at = firstToRead(from, backward); at >= 0 && at < rows.size() && found.size() < wanted; at += step) {
            found.add(rows.get(at).row());
        }
        return new OwnOrders.Read<>(
                found, found.size() < wanted ? null : order.edge(found.get(found.size() - 1), list, !backward));
    }

    private int firstToRead(@Nullable Edge from, boolean backward) {
        if (from == null) {
            return backward ? rows.size() - 1 : 0;
        }
        int before = (int) rows.stream()
                .takeWhile(placed -> order.compare(placed.before(), from) < 0)
                .count();
        return backward ? before - 1 : before;
    }
}
