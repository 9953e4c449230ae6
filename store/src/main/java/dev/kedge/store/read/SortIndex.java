package dev.kedge.store.read;

import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.list.SortedSource;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Where a superset of a list's rows is found in the order of one field.
 *
 * @param keys the values of {@code lane.key} to read in each B-tree. A tree's place is a position and an ordinal.
 * @param row reads a lane's number and then a tree's columns
 * @param unlisted the rows that are in none of the trees, in any order
 * @param least no row of the list has a lower sort value
 * @param sieve keeps the rows that meet the list's filters
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SortIndex<R extends Row>(
        Snapshot snapshot,
        Map<SortedTree, List<Long>> keys,
        Values values,
        Sql.RowReader<R> row,
        List<R> unlisted,
        byte[] least,
        UnaryOperator<List<R>> sieve)
        implements SortedSource<R> {
    @Override
    public OwnOrders.Reader<R> reader(FilteredList<R, ?> list, Range range, Order order) {
        return (from, backward, entries) ->
                new SortIndexReader<>(list, this, range, order, backward).read(from, entries);
    }

    /** How a tree stores the sort values. */
    public enum Values {
        /** Numbers, which a cursor holds as {@link FilteredList#sortValue} writes them. */
        NUMBERS("numeric", "1e100"),
        /** Up to 32 bytes. */
        BYTES("bytea", "\\x" + "ff".repeat(33)),
        /** UTF-8, or a byte that no text starts with where there is none. */
        TEXT("bytea", "\\xff");

        private final String type;
        private final String last;

        Values(String type, String last) {
            this.type = type;
            this.last = last;
        }

        public String sqlType() {
            return type;
        }

        /** Spells a cursor's value as SQL's type reads it. Any bytes give some value, since a caller can forge a cursor. */
        public String spell(byte @Nullable [] value) {
            if (value == null) {
                return last;
            }
            if (this == NUMBERS) {
                return value.length == 0 ? "0" : new BigInteger(1, value, 1, value.length - 1).toString();
            }
            return "\\x" + HexFormat.of().formatHex(value);
        }
    }
}
