package dev.kedge.query.paging;

import dev.kedge.query.cursor.Edge;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A list's rows within a range and in one order, readable from any edge in either direction.
 *
 * @param sifts whether a read can give fewer rows than it took entries, so that the scan budget applies
 */
record OrderedRows<R extends Row>(FilteredList<R, ?> list, Order order, OwnOrders.Reader<R> reader, boolean sifts) {
    static <R extends Row> OrderedRows<R> of(FilteredList<R, ?> list, Range range, Order order) {
        OwnOrders<R> own = list.ownOrders();
        if (own == null && order.followsChain()) {
            return new OrderedRows<>(list, order, inChainOrder(list.source(), range, order.chain()), list.sifts());
        }
        return Optional.ofNullable(own)
                .flatMap(orders -> orders.indexed(range, order))
                .map(reader -> new OrderedRows<>(list, order, reader, list.sifts()))
                .orElseGet(() -> new OrderedRows<>(list, order, new SortedRows<>(list, range, order), false));
    }

    private static <R> OwnOrders.Reader<R> inChainOrder(RowSource<R> source, Range range, Direction forward) {
        return (from, backward, entries) -> {
            Direction direction = backward ? forward.reversed() : forward;
            Range left = range;
            if (from != null) {
                // Reading back from after a row, or on from before it, meets that row first.
                left = from.after() == backward
                        ? range.upTo(from.key(), direction.reversed())
                        : range.past(from.key(), direction);
            }
            RowSource.Scan<R> scan = source.scan(left, direction, entries);
            return new OwnOrders.Read<>(
                    scan.rows(), scan.stoppedAt() == null ? null : new Edge(scan.stoppedAt(), List.of(), !backward));
        };
    }

    /** Where a reader in this direction stands once it has passed the row. */
    Edge edgePast(R row, boolean backward) {
        return order.edge(row, list, !backward);
    }

    /**
     * Reads until it has this many visible rows, the list ends or the budget is spent. {@code stoppedAt} tells the last two
     * apart. Every page and count comes through here, so this is where hidden rows are dropped.
     */
    OwnOrders.Read<R> take(@Nullable Edge from, boolean backward, int wanted, long budget) {
        List<R> rows = new ArrayList<>();
        Edge at = from;
        boolean hides = list.visibility().canHide();
        long entriesLeft = entriesAllowed(wanted, budget, hides);
        int readSize = sifts || hides ? wanted + wanted / 2 : wanted;
        do {
            int entries = (int) Math.min(readSize, entriesLeft);
            OwnOrders.Read<R> found = reader.read(at, backward, entries);
            rows.addAll(firstVisible(found.rows(), wanted - rows.size(), readSize));
            at = found.stoppedAt();
            entriesLeft -= entries;
            readSize = Math.min(RangeScan.LARGEST_READ, readSize * 4);
        } while (at != null && rows.size() < wanted && entriesLeft > 0);
        return new OwnOrders.Read<>(rows, at);
    }

    /** Access rules alone never cut a page short that they hide nothing of. */
    private long entriesAllowed(int wanted, long budget, boolean hides) {
        if (sifts) {
            return budget;
        }
        return hides ? Math.max(budget, wanted) : wanted;
    }

    /** One entry can give many rows, and those past the page need no verdict. */
    private List<R> firstVisible(List<R> rows, int wanted, int judgedAtOnce) {
        List<R> visible = new ArrayList<>();
        for (int from = 0; from < rows.size() && visible.size() < wanted; from += judgedAtOnce) {
            visible.addAll(
                    list.visibility().visible().apply(rows.subList(from, Math.min(rows.size(), from + judgedAtOnce))));
        }
        return visible.subList(0, Math.min(wanted, visible.size()));
    }
}
