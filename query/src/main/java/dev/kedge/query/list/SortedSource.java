package dev.kedge.query.list;

import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;

/** Gives a list's rows in the order of one field, without reading them all. */
public interface SortedSource<R extends Row> {
    OwnOrders.Reader<R> reader(Range range, Order order);
}
