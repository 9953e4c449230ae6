package dev.kedge.api.blockfrost;

import dev.kedge.api.http.QueryString;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.Problem;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.read.Snapshot;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Which page of a list a request asks for. A value out of range is refused, never clamped.
 *
 * @param from a height, and a transaction's index in that block; null for no bound
 */
record Paging(
        int count,
        int page,
        Direction order,
        @Nullable Bound from,
        @Nullable Bound to) {
    static final Paging FIRST = new Paging(100, 1, Direction.ASCENDING, null, null);

    private static final Map<String, Direction> ORDERS =
            Map.of("asc", Direction.ASCENDING, "desc", Direction.DESCENDING);
    private static final int MAX_PAGE = 21_474_836;
    private static final Pattern BOUND = Pattern.compile("(\\d{1,10})(?::(\\d{1,10}))?");

    record Bound(long height, long index) {}

    static Paging of(QueryString query) {
        Direction order = query.value("order", "asc or desc", text -> Optional.ofNullable(ORDERS.get(text)))
                .orElse(Direction.ASCENDING);
        Bound from = bound(query, "from", 0);
        Bound to = bound(query, "to", Integer.MAX_VALUE);
        if (from != null
                && to != null
                && Comparator.comparing(Bound::height)
                                .thenComparing(Bound::index)
                                .compare(from, to)
                        > 0) {
            throw Problem.invalid("`from` is later than `to`. Swap them; for newest first, use order=desc.");
        }
        return new Paging(
                number(query, "count", FIRST.count, FIRST.count), number(query, "page", 1, MAX_PAGE), order, from, to);
    }

    /** The stretch of the chain between {@code from} and {@code to}. */
    Range range(Snapshot snapshot) {
        Range range = Range.ALL;
        if (from != null && (from.height > 0 || from.index > 0)) {
            range = range.notBefore(snapshot.blocks()
                    .atHeight(from.height)
                    .map(block ->
                            new RowKey(Position.firstOf(block.slot()) + Math.min(from.index, Position.MAX_INDEX), 0))
                    .orElseGet(() -> RowKey.firstOfSlot(
                            snapshot.nearestByHeight(from.height).slot() + 1)));
        }
        if (to != null) {
            BlockRef last = snapshot.nearestByHeight(to.height);
            long index = last.height() == to.height ? Math.min(to.index, Position.MAX_INDEX) : Position.MAX_INDEX;
            range = range.notAfter(RowKey.lastOfTx(Position.firstOf(last.slot()) + index));
        }
        return range;
    }

    Paging at(int otherPage) {
        return new Paging(count, otherPage, order, from, to);
    }

    /** Spells the parameters that all the pages of one walk share. */
    String withoutPage() {
        return count + " " + order + " " + from + " " + to;
    }

    private static int number(QueryString query, String name, int otherwise, int most) {
        return query.value(
                        name,
                        "a whole number from 1 to " + most,
                        text -> Optional.of(text)
                                .filter(digits -> digits.matches("\\d{1,9}"))
                                .map(Integer::parseInt)
                                .filter(number -> number >= 1 && number <= most))
                .orElse(otherwise);
    }

    private static @Nullable Bound bound(QueryString query, String name, long defaultIndex) {
        // Some SDKs send the parameter with no value when their caller gave none.
        if (List.of("").equals(query.given().get(name))) {
            return null;
        }
        String expected = "a block's height, or that and a transaction's index with a colon between them";
        return query.value(
                        name,
                        expected,
                        text -> Optional.of(BOUND.matcher(text))
                                .filter(parts ->
                                        parts.matches() && Long.parseLong(parts.group(1)) <= Integer.MAX_VALUE))
                .map(parts -> new Bound(
                        Long.parseLong(parts.group(1)),
                        parts.group(2) == null ? defaultIndex : Long.parseLong(parts.group(2))))
                .orElse(null);
    }
}
