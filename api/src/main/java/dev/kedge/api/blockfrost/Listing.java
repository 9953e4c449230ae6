package dev.kedge.api.blockfrost;

import dev.kedge.api.items.TxLocation;
import dev.kedge.cardano.Point;
import dev.kedge.query.cursor.Edge;
import dev.kedge.query.list.Dependence;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.RowFilter;
import dev.kedge.query.paging.WholePage;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A list as a route declares it. Rendering it reads the page that was asked for, without the rows that the access rules hide.
 *
 * @param dependence lets a walk go on past a fork that undoes none of the blocks that its pages rest on
 */
record Listing<R extends Row>(Call call, RowSource<R> rows, Dependence<R> dependence, Range range, Direction order) {
    /**
     * What a route with pages answers.
     *
     * @param end where the next page starts; null if the list has ended
     * @param restsOn the slot of the last block that could have changed it, which can cost a query
     */
    record Page(List<?> items, @Nullable Edge end, LongSupplier restsOn) {
        Page reversed() {
            List<?> reversed = new ArrayList<>(items);
            Collections.reverse(reversed);
            return new Page(reversed, end, restsOn);
        }
    }

    /** Replaces the range, which is otherwise the chain up to the answer's block. */
    Listing<R> within(Range other) {
        return new Listing<>(call, rows, dependence, other, order);
    }

    /** Fixes the order, whichever the caller asked for. */
    Listing<R> ordered(Direction fixed) {
        return new Listing<>(call, rows, dependence, range, fixed);
    }

    Page renderEach(Function<R, ?> item) {
        return render(some -> some.stream().map(item).toList());
    }

    Page renderAt(BiFunction<R, TxLocation, ?> item) {
        return render(some -> TxLocation.withEach(call.snapshot(), some, item));
    }

    /** The function may give fewer items than rows, and is then called again. */
    Page render(Function<List<R>, List<?>> items) {
        Paging paging = call.paging();
        if (call.earlier().endsBefore(paging.page())) {
            return new Page(List.of(), null, call.earlier()::restsOn);
        }
        LongAccumulator restsOn = new LongAccumulator(Math::max, Point.GENESIS_SLOT);
        RowSource<R> visible = call.shown().of(rows).then(some -> {
            restsOn.accumulate(dependence.ofRows().applyAsLong(some));
            return some;
        });
        // It goes on from the end of the nearest earlier page that the walk has had.
        Map.Entry<Integer, NumberedWalk.Delivered> before =
                call.earlier().pages().lowerEntry(paging.page());
        WholePage<Object> page = WholePage.read(
                new FilteredList<>(visible, true, RowFilter.none(), Map.of(), some -> {
                    if (paging.page() > 1 || some.size() == paging.count()) {
                        dependence.expect().run();
                    }
                    return List.copyOf(items.apply(some));
                }),
                range,
                new Order(List.of(), order),
                before == null ? null : before.getValue().end(),
                (paging.page() - 1L - (before == null ? 0 : before.getKey())) * paging.count(),
                paging.count());
        restsOn.accumulate(page.highestSlot());
        return new Page(
                page.items(),
                page.end(),
                () -> Math.max(restsOn.get(), dependence.ofQuery().getAsLong()));
    }
}
