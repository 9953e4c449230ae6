package dev.kedge.query.paging;

import dev.kedge.cardano.Plural;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockName;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.query.Problem;
import dev.kedge.query.cursor.Cursor;
import dev.kedge.query.cursor.CursorCodec;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.list.Meaning;
import dev.kedge.query.list.Order;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.Range;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a request for a page asks, checked and in normal form.
 *
 * @param query the request, with any parameter added that its cursor implies
 * @param slots the range that the slot and time parameters leave
 * @param confirmations the request's own, or else its cursor's
 * @param offset rows to pass over first
 * @param restartCodec writes the cursor that starts the walk again
 */
public record PageRequest(
        Query query,
        Order order,
        Range slots,
        PagingParams.@Nullable After after,
        @Nullable BlockName until,
        int confirmations,
        int limit,
        int offset,
        boolean count,
        boolean stateList,
        CursorCodec codec,
        CursorCodec restartCodec,
        @Nullable Cursor cursor) {

    public static PageRequest of(ListDefinition<?, ?> list, Query query, Origin origin) {
        list.options().forEach(query::all);
        Order order = Order.parse(query.all(PagingParams.sort(list.sorts())), list.sorts());
        Range slots = slots(query, origin.network().timeline());
        int limit = query.get(PagingParams.LIMIT).map(Long::intValue).orElse(PagingParams.DEFAULT_LIMIT);
        boolean stateList = list.isState(query);
        int offset = offset(query, limit);

        Function<Meaning, CursorCodec> codecOf =
                one -> new CursorCodec(origin.network().genesisHash(), context(list, one, origin, order, slots));
        List<Meaning> meanings = list.meanings(Meaning.of(query, list.filters()));
        Meaning meaning = query.get(PagingParams.CURSOR)
                .flatMap(text -> meanings.stream()
                        .filter(one -> codecOf.apply(one).wrote(text))
                        .findFirst())
                .orElse(meanings.get(0));
        CursorCodec codec = codecOf.apply(meaning);
        // A caller that starts again holds no rows, so it gets a new walk's meaning if the request allows that.
        CursorCodec restartCodec = meanings.get(0).ambiguous() ? codec : codecOf.apply(meanings.get(0));

        Cursor cursor = query.get(PagingParams.CURSOR)
                .map(text -> codec.decode(text, order.keys().size() + (list.sharesKeys() ? 1 : 0)))
                .orElse(null);
        if (cursor != null && cursor.kind() == Cursor.Kind.FOLLOW && (stateList || !order.isOldestFirst())) {
            throw CursorCodec.forged();
        }
        if (list.sharesKeys()
                && cursor != null
                && cursor.edge() != null
                && cursor.edge().values().stream().anyMatch(value -> value == null || value.length == 0)) {
            throw CursorCodec.forged();
        }
        query.rejectBoth(PagingParams.UNTIL, PagingParams.CONFIRMATIONS);
        return new PageRequest(
                meaning.query(),
                order,
                slots,
                query.get(PagingParams.AFTER).orElse(null),
                query.get(PagingParams.UNTIL).orElse(null),
                query.get(PagingParams.CONFIRMATIONS)
                        .map(Long::intValue)
                        .orElse(cursor == null ? 0 : cursor.confirmations()),
                limit,
                offset,
                query.get(PagingParams.COUNT).orElse(false),
                stateList,
                codec,
                restartCodec,
                cursor);
    }

    /** The normal form that cursors are bound to. */
    private static String context(ListDefinition<?, ?> list, Meaning meaning, Origin origin, Order order, Range slots) {
        StringJoiner context = new StringJoiner("\n")
                .add(origin.network().genesisHash().hex())
                .add(origin.startHash().hex())
                .add(list.name())
                .add(list.isState(meaning.query()) ? "state" : "event")
                .add(order.normalForm())
                .add(slots.from().slot() + ".." + slots.to().slot());
        // First appearances, and so the keys of some rows, depend on what is matched.
        if (origin.matched()) {
            context.add("matching " + origin.matchDigest());
        }
        meaning.normalForms().forEach((filter, form) -> context.add(filter + "=" + form));
        return context.toString();
    }

    private static int offset(Query query, int limit) {
        query.rejectBoth(PagingParams.PAGE, PagingParams.CURSOR);
        long page = query.get(PagingParams.PAGE).orElse(1L);
        if (page * limit > PagingParams.MAX_OFFSET_ROWS) {
            throw Problem.invalid("`page` " + page + " of " + Plural.of(limit, "row") + " ends past row "
                    + PagingParams.MAX_OFFSET_ROWS + ". Go on from the last page before that with its nextCursor.");
        }
        return (int) (page - 1) * limit;
    }

    private static Range slots(Query query, Timeline timeline) {
        rejectReversed(query, PagingParams.FROM_SLOT, PagingParams.TO_SLOT);
        rejectReversed(query, PagingParams.FROM_TIME, PagingParams.TO_TIME);
        long first = Math.max(
                query.get(PagingParams.FROM_SLOT).orElse(Point.GENESIS_SLOT),
                query.get(PagingParams.FROM_TIME).map(timeline::firstSlotFrom).orElse(Point.GENESIS_SLOT));
        long last = Math.min(
                query.get(PagingParams.TO_SLOT).orElse(Position.MAX_SLOT),
                query.get(PagingParams.TO_TIME).map(timeline::lastSlotBy).orElse(Position.MAX_SLOT));
        // An end that was given stays below MAX_SLOT, which stands for no end.
        boolean ends = query.has(PagingParams.TO_SLOT) || query.has(PagingParams.TO_TIME);
        return Range.ofSlots(Math.min(first, Position.MAX_SLOT), Math.min(last, Position.MAX_SLOT - (ends ? 1 : 0)));
    }

    private static <T extends Comparable<T>> void rejectReversed(Query query, Param<T> from, Param<T> to) {
        if (query.has(from)
                && query.has(to)
                && query.all(from).get(0).compareTo(query.all(to).get(0)) > 0) {
            throw Problem.invalid("`" + from.name() + "` is later than `" + to.name()
                    + "`. Swap them; for newest first, use `sort`.");
        }
    }
}
