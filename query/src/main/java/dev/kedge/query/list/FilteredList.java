package dev.kedge.query.list;

import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowSource;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A list with its filters applied, as of one block.
 *
 * @param sifts whether a filter that no index serves drops entries, so that the scan budget applies
 * @param sortValues by field, as bytes that sort as the values do; null for no value
 * @param render turns the rows of one page into items: all, or the first that fill a page
 * @param ownOrders null unless the list {@link ListDefinition#sharesKeys shares keys}
 * @param sortIndexes by field, where B-trees give that order
 * @param overlay a digest of what its rows rest on besides the chain; 0 for nothing
 */
public record FilteredList<R extends Row, I>(
        RowSource<R> source,
        boolean sifts,
        RowFilter<R> visibility,
        Map<String, Function<R, byte @Nullable []>> sortValues,
        Function<List<R>, List<I>> render,
        Dependence<R> dependence,
        @Nullable OwnOrders<R> ownOrders,
        Function<String, Optional<SortedSource<R>>> sortIndexes,
        long overlay) {
    public FilteredList(
            RowSource<R> source,
            boolean sifts,
            RowFilter<R> visibility,
            Map<String, Function<R, byte @Nullable []>> sortValues,
            Function<List<R>, List<I>> render) {
        this(source, sifts, visibility, sortValues, render, Dependence.none(), null, field -> Optional.empty(), 0);
    }

    /** Every state list must say which blocks its rows rest on. */
    public FilteredList<R, I> dependingOn(Dependence<R> blocks) {
        return new FilteredList<>(
                source, sifts, visibility, sortValues, render, blocks, ownOrders, sortIndexes, overlay);
    }

    public FilteredList<R, I> withOwnOrders(OwnOrders<R> orders) {
        return new FilteredList<>(
                source, sifts, visibility, sortValues, render, dependence, orders, sortIndexes, overlay);
    }

    public FilteredList<R, I> withSortIndexes(Function<String, Optional<SortedSource<R>>> byField) {
        return new FilteredList<>(
                source, sifts, visibility, sortValues, render, dependence, ownOrders, byField, overlay);
    }

    /** A walk starts again when the digest changes. */
    public FilteredList<R, I> overlaidBy(long digest) {
        return new FilteredList<>(
                source, sifts, visibility, sortValues, render, dependence, ownOrders, sortIndexes, digest);
    }

    /** Reads what {@link #sortValue} wrote. Any bytes give some number, since a caller can forge a cursor. */
    public static BigInteger numberIn(byte[] sortValue) {
        return sortValue.length == 0 ? BigInteger.ZERO : new BigInteger(1, sortValue, 1, sortValue.length - 1);
    }

    /** The sort value of a number that is not negative. */
    public static byte @Nullable [] sortValue(@Nullable BigInteger number) {
        if (number == null) {
            return null;
        }
        byte[] digits = number.toByteArray();
        return ByteBuffer.allocate(1 + digits.length)
                .put((byte) digits.length)
                .put(digits)
                .array();
    }
}
