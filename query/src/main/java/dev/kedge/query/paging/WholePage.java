package dev.kedge.query.paging;

import dev.kedge.cardano.Point;
import dev.kedge.query.cursor.Edge;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.Row;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page that neither the scan budget nor its size has cut short, for callers that take a short page for the end. The request's
 * time limit is then the only bound.
 *
 * @param end where the next page starts; null if the list has ended
 * @param highestSlot the highest among its rows and the rows that were passed over to reach it
 */
public record WholePage<I>(List<I> items, @Nullable Edge end, long highestSlot) {
    /** Passes over some rows from the edge on, or from the start, and renders the next. */
    public static <R extends Row, I> WholePage<I> read(
            FilteredList<R, I> list, Range range, Order order, @Nullable Edge from, long skip, int count) {
        OrderedRows<R> rows = OrderedRows.of(list, range, order);
        Edge at = from;
        long highestPassed = Point.GENESIS_SLOT;
        for (long left = skip; left > 0; ) {
            int wanted = (int) Math.min(left, RangeScan.LARGEST_READ);
            List<R> passed = rows.take(at, false, wanted, Long.MAX_VALUE).rows();
            highestPassed = Math.max(highestPassed, highestSlotOf(passed));
            if (passed.size() < wanted) {
                return new WholePage<>(List.of(), null, highestPassed);
            }
            at = rows.edgePast(passed.get(wanted - 1), false);
            left -= wanted;
        }
        List<R> found = rows.take(at, false, count, Long.MAX_VALUE).rows();
        List<I> items = new ArrayList<>();
        while (items.size() < found.size()) {
            items.addAll(list.render().apply(found.subList(items.size(), found.size())));
        }
        return new WholePage<>(
                items,
                found.size() < count ? null : rows.edgePast(found.get(count - 1), false),
                Math.max(highestPassed, highestSlotOf(found)));
    }

    private static long highestSlotOf(List<? extends Row> rows) {
        return rows.stream().mapToLong(row -> row.key().slot()).max().orElse(Point.GENESIS_SLOT);
    }
}
