package dev.kedge.query.paging;

import dev.kedge.query.coverage.Coverage;
import dev.kedge.query.cursor.Edge;
import dev.kedge.query.cursor.ShortPoint;
import dev.kedge.query.list.Dependence;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.view.ChainView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tracks the highest block that a walk's delivered rows rest on. While that block lives, all its pages so far are right. */
record HighestDelivered(ChainView snapshot, Order order) {
    private static final int FIRST_READ = 16;
    private static final int MOST_ENTRIES = Order.MAX_SORTED / 4;

    /** The highest block once these rows are delivered too. */
    <R extends Row> @Nullable ShortPoint after(@Nullable ShortPoint before, List<R> rows, Dependence<R> dependence) {
        if (rows.isEmpty()) {
            return before;
        }
        long ofRows = Math.max(
                rows.stream().mapToLong(row -> row.key().slot()).max().orElseThrow(),
                dependence.ofRows().applyAsLong(rows));
        if (before == null) {
            return blockAt(Math.max(ofRows, dependence.ofQuery().getAsLong()));
        }
        return before.slot() >= ofRows ? before : blockAt(ofRows);
    }

    /**
     * Finds it again once it has died, by searching down from the fork for a row on the delivered side of the edge. Naming
     * the fork itself would be safe, but would fail the walk at a deeper fork that takes no row of it. Hidden rows count,
     * since the rules may have shown them when their page was given.
     */
    <R extends Row> @Nullable ShortPoint belowFork(FilteredList<R, ?> list, Walk atFork) {
        Edge edge = atFork.isBackward() ? null : atFork.edge();
        Range range = edge != null && order.followsChain()
                ? atFork.covered().upTo(edge.key(), order.chain())
                : atFork.covered();
        Coverage coverage = snapshot.coverage();
        boolean hasLostRows = coverage.gapIn(list.source(), range).isPresent();
        RangeScan<R> scan =
                new RangeScan<>(list.source(), hasLostRows ? coverage.keptOf(range) : range, Direction.DESCENDING);
        for (int read = 0, entries = FIRST_READ; scan.hasMore() && read < MOST_ENTRIES; read += entries, entries *= 4) {
            for (R row : scan.read(entries)) {
                if (edge == null || order.compare(order.edge(row, list, false), edge) < 0) {
                    return blockAt(row.key().slot());
                }
            }
        }
        RowKey stoppedAt = scan.stoppedAt();
        if (stoppedAt != null) {
            return blockAt(stoppedAt.slot());
        }
        // The rows that it delivered may have been pruned since.
        return coverage.prunedTo()
                .filter(last -> hasLostRows)
                .map(last -> ShortPoint.of(last.slot() < atFork.until().slot() ? last : atFork.until()))
                .orElse(null);
    }

    private ShortPoint blockAt(long slot) {
        return ShortPoint.of(snapshot.blockAt(slot).orElseThrow());
    }
}
