package dev.kedge.query.paging;

import dev.kedge.query.cursor.Edge;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows in chain order, which an index gives from any edge at once. */
final class ChainOrderedRows<R extends Row> extends OrderedRows<R> {
    private final Range range;

    ChainOrderedRows(FilteredList<R, ?> list, Range range, Order order) {
        super(list, order);
        this.range = range;
    }

    @Override
    OwnOrders.Read<R> read(@Nullable Edge from, boolean backward, int entries) {
        Direction direction = backward ? order.chain().reversed() : order.chain();
        RowSource.Scan<R> scan =
                list.source().scan(from == null ? range : beyond(from, backward, direction), direction, entries);
        return new OwnOrders.Read<>(
                scan.rows(), scan.stoppedAt() == null ? null : new Edge(scan.stoppedAt(), List.of(), !backward));
    }

    @Override
    boolean sifts() {
        return list.sifts();
    }

    private Range beyond(Edge edge, boolean backward, Direction direction) {
        // Reading back from after a row, or on from before it, meets that row first.
        boolean meetsItsRow = edge.after() == backward;
        return meetsItsRow ? range.upTo(edge.key(), direction.reversed()) : range.past(edge.key(), direction);
    }
}
