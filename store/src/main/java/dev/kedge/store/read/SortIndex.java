package dev.kedge.store.read;

import dev.kedge.query.list.Order;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.list.SortedSource;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where a superset of a list's rows is found in the order of one field.
 *
 * @param <E> its entries
 * @param unlisted the entries that are in none of the lanes, in any order
 * @param value gives an entry's sort value
 * @param least no row of the list has a lower one
 * @param rows gives the rows of those entries that meet the list's filters, in the same order
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SortIndex<E extends Row, R extends Row>(
        Snapshot snapshot,
        List<SortedLanes<E>> lanes,
        List<E> unlisted,
        Function<E, byte @Nullable []> value,
        byte[] least,
        Function<List<E>, List<R>> rows)
        implements SortedSource<R> {
    @Override
    public OwnOrders.Reader<R> reader(Range range, Order order) {
        return (from, backward, entries) -> new SortIndexReader<>(this, range, order, backward).read(from, entries);
    }
}
