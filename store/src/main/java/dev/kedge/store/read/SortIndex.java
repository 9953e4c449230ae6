package dev.kedge.store.read;

import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.list.SortedSource;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Where a superset of a list's rows is found in the order of one field.
 *
 * @param unlisted the rows that are in none of the lanes, in any order
 * @param least no row of the list has a lower sort value
 * @param sieve keeps the rows that meet the list's filters
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SortIndex<R extends Row>(
        Snapshot snapshot, List<SortedLanes<R>> lanes, List<R> unlisted, byte[] least, UnaryOperator<List<R>> sieve)
        implements SortedSource<R> {
    @Override
    public OwnOrders.Reader<R> reader(FilteredList<R, ?> list, Range range, Order order) {
        return (from, backward, entries) ->
                new SortIndexReader<>(list, this, range, order, backward).read(from, entries);
    }
}
