package dev.kedge.query.list;

import static java.util.Objects.requireNonNull;

import dev.kedge.query.Problem;
import dev.kedge.query.cursor.Edge;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A list's order: the named fields, and then chain position, which breaks every tie.
 *
 * @param chain the direction of chain position
 */
public record Order(List<Key> keys, Direction chain) {
    public static final Order CHAIN = new Order(List.of(), Direction.ASCENDING);

    /** A sort that no index serves is done for this many index entries at most. */
    public static final int MAX_SORTED = 50_000;

    private static final Comparator<byte @Nullable []> NULLS_LAST = Comparator.nullsLast(Arrays::compareUnsigned);

    /** One sort field. */
    public record Key(String field, Direction direction) {}

    /** Reads {@code sort}. The first of the list's {@code fields} is chain order. */
    public static Order parse(List<String> terms, List<String> fields) {
        List<Key> keys = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        Direction chain = null;
        for (String term : terms) {
            Direction direction = term.startsWith("-") ? Direction.DESCENDING : Direction.ASCENDING;
            String field = term.startsWith("-") ? term.substring(1) : term;
            if (!seen.add(field)) {
                throw Problem.invalid("`sort` names " + field + " in both directions. Keep one.");
            }
            if (field.equals(fields.get(0))) {
                chain = direction;
            } else if (chain == null) { // After chain position no tie is left to break.
                keys.add(new Key(field, direction));
            }
        }
        return new Order(keys, chain == null ? Direction.ASCENDING : chain);
    }

    public boolean followsChain() {
        return keys.isEmpty();
    }

    public boolean isOldestFirst() {
        return followsChain() && chain == Direction.ASCENDING;
    }

    public <R extends Row> Edge edge(R row, FilteredList<R, ?> list, boolean after) {
        List<byte @Nullable []> values = new ArrayList<>(keys.size());
        keys.forEach(key ->
                values.add(requireNonNull(list.sortValues().get(key.field())).apply(row)));
        OwnOrders<R> own = list.ownOrders();
        if (own != null) {
            values.add(own.tieBreaker(row));
        }
        return new Edge(row.key(), values, after);
    }

    /** The same without the fields after the first. */
    public Order byFirstField() {
        return new Order(keys.subList(0, 1), chain);
    }

    /** In an order with one field, the edge from which a reader meets all the rows that have this value. */
    public Edge startOf(byte @Nullable [] value, boolean backward) {
        boolean oldestFirst = (chain == Direction.ASCENDING) != backward;
        return new Edge(oldestFirst ? Range.ALL.from() : Range.ALL.to(), Collections.singletonList(value), backward);
    }

    public int compare(Edge a, Edge b) {
        for (int i = 0; i < keys.size(); i++) {
            int order = NULLS_LAST.compare(a.values().get(i), b.values().get(i));
            if (order != 0) {
                return signed(order, keys.get(i).direction());
            }
        }
        int order = a.key().compareTo(b.key());
        if (order == 0 && a.values().size() > keys.size()) {
            order = new BigInteger(1, requireNonNull(a.values().get(keys.size())))
                    .compareTo(new BigInteger(1, requireNonNull(b.values().get(keys.size()))));
        }
        return order != 0 ? signed(order, chain) : Boolean.compare(a.after(), b.after());
    }

    public static Problem tooLargeToSort(String field) {
        return new Problem(
                Problem.Code.SORT_TOO_LARGE,
                "Sorting by " + field + " would read more than " + MAX_SORTED
                        + " index entries. Narrow the query with fromSlot, toSlot, fromTime or toTime, or with a rarer address, policy or asset; or leave `sort` out.");
    }

    /** One spelling for all the ways to ask for this order. Cursors are bound to it. */
    public String normalForm() {
        StringBuilder text = new StringBuilder();
        keys.forEach(key ->
                text.append(key.direction() == Direction.ASCENDING ? "+" : "-").append(key.field()));
        return text.append(chain == Direction.ASCENDING ? "+" : "-").toString();
    }

    private static int signed(int order, Direction direction) {
        return direction == Direction.ASCENDING ? order : -Integer.signum(order);
    }
}
