package dev.kedge.api.blockfrost;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.read.Snapshot;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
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

    private static final int MAX_PAGE = 21_474_836;
    private static final Pattern BOUND = Pattern.compile("(\\d{1,10})(?::(\\d{1,10}))?");

    record Bound(long height, long index) {}

    /** Blockfrost ignores the parameters that it does not know, and so does this. */
    static Paging of(Map<String, List<String>> query) {
        String order = single(query, "order").orElse("asc");
        if (!order.matches("asc|desc")) {
            throw Refusal.malformed("order", order, "asc or desc");
        }
        Bound from = bound(query, "from", 0);
        Bound to = bound(query, "to", Integer.MAX_VALUE);
        if (from != null
                && to != null
                && Comparator.comparing(Bound::height)
                                .thenComparing(Bound::index)
                                .compare(from, to)
                        > 0) {
            throw Refusal.badRequest("`from` is later than `to`. Swap them; for newest first, use order=desc.");
        }
        return new Paging(
                number(query, "count", FIRST.count, FIRST.count),
                number(query, "page", 1, MAX_PAGE),
                order.equals("asc") ? Direction.ASCENDING : Direction.DESCENDING,
                from,
                to);
    }

    /** What {@code from} and {@code to} leave of the chain. */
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

    /** All that the pages of one walk share. */
    String withoutPage() {
        return count + " " + order + " " + from + " " + to;
    }

    private static int number(Map<String, List<String>> query, String name, int otherwise, int most) {
        String text = single(query, name).orElse(Integer.toString(otherwise));
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < 1 || Integer.parseInt(text) > most) {
            throw Refusal.malformed(name, text, "a whole number from 1 to " + most);
        }
        return Integer.parseInt(text);
    }

    private static @Nullable Bound bound(Map<String, List<String>> query, String name, long defaultIndex) {
        // Some SDKs send the parameter with no value when their caller gave none.
        return single(query, name)
                .filter(text -> !text.isEmpty())
                .map(text -> {
                    Matcher parts = BOUND.matcher(text);
                    if (!parts.matches() || Long.parseLong(parts.group(1)) > Integer.MAX_VALUE) {
                        throw Refusal.malformed(
                                name,
                                text,
                                "a block's height, or that and a transaction's index with a colon between them");
                    }
                    return new Bound(
                            Long.parseLong(parts.group(1)),
                            parts.group(2) == null ? defaultIndex : Long.parseLong(parts.group(2)));
                })
                .orElse(null);
    }

    private static Optional<String> single(Map<String, List<String>> query, String name) {
        List<String> values = query.getOrDefault(name, List.of());
        if (values.size() > 1) {
            throw Refusal.badRequest("`" + name + "` is given more than once. Keep one.");
        }
        return values.stream().findFirst();
    }
}
