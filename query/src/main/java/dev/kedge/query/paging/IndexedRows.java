package dev.kedge.query.paging;

import dev.kedge.query.cursor.Edge;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.scan.Row;
import org.jspecify.annotations.Nullable;

/** Rows in an order that the list reads from an index of its own. */
final class IndexedRows<R extends Row> extends OrderedRows<R> {
    private final OwnOrders.Reader<R> reader;

    IndexedRows(FilteredList<R, ?> list, Order order, OwnOrders.Reader<R> reader) {
        super(list, order);
        this.reader = reader;
    }

    @Override
    OwnOrders.Read<R> read(@Nullable Edge from, boolean backward, int entries) {
        return reader.read(from, backward, entries);
    }

    @Override
    boolean sifts() {
        return list.sifts();
    }
}
