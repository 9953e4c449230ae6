package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.coverage.Gap;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.RowFilter;
import dev.kedge.query.paging.WholePage;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Snapshot;
import io.javalin.http.Context;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One request within its snapshot.
 *
 * @param arguments the path's segments that the caller filled in
 * @param reading null unless the route is paged
 */
record Call(
        Snapshot snapshot,
        List<String> arguments,
        Paging paging,
        @Nullable PageReading reading) {

    static void nameBlock(BlockRef until, Context answer) {
        answer.header("Kedge-Block", until.hash().hex()).header("Kedge-Block-Height", Long.toString(until.height()));
    }

    /** The block that the answer is as of. */
    BlockRef until() {
        return reading == null ? snapshot.tipAtArrival() : reading.earlier.until();
    }

    /**
     * A list whose earlier rows a new block can change must say this before it makes its page: the slot of the last block that could
     * have changed it. A walk goes on past a fork that leaves that block standing.
     */
    void lastChangedAt(LongSupplier slot) {
        requireNonNull(reading).lastChangedAt(slot);
    }

    String argument() {
        return arguments.get(0);
    }

    Range upToUntil() {
        return Range.upToSlot(until().slot());
    }

    /** The chain up to the answer's block, within {@code from} and {@code to}. */
    Range bounded() {
        return upToUntil().within(paging.range(snapshot));
    }

    void needsWholeChain() {
        if (snapshot.origin().partial()) {
            throw Refusal.startsMidChain();
        }
    }

    /** For an answer that needs an output which the index lacks. */
    RuntimeException lacksAnInput() {
        return snapshot.origin().matched()
                ? Gap.notMatched("An input that this answer needs")
                : Refusal.startsMidChain();
    }

    /** An index that starts mid-chain cannot tell what the chain lacks. */
    Refusal notFound(String what) {
        return snapshot.origin().partial() ? Refusal.startsMidChain() : Refusal.notFound(what);
    }

    long secondsAt(long slot) {
        return snapshot.network().timeline().timeOf(slot).getEpochSecond();
    }

    /** The page asked for, in the order asked for. The rendering may give fewer items than rows, and is then called again. */
    <R extends Row, I> List<I> page(RowSource<R> visibleRows, Range range, Function<List<R>, List<I>> render) {
        return page(visibleRows, range, paging.order(), render);
    }

    <R extends Row, I> List<I> page(
            RowSource<R> visibleRows, Range range, Direction order, Function<List<R>, List<I>> render) {
        WholePage<I> page = read(visibleRows, range, order, render);
        requireNonNull(reading).endedAt(page.end(), page.highestSlot());
        return page.items();
    }

    /** The page asked for, of a list that is whole in memory. */
    <T> List<T> page(List<T> all) {
        WholePage<T> page = read(
                Keyed.source(all),
                Range.ALL,
                paging.order(),
                rows -> rows.stream().map(Keyed::value).toList());
        requireNonNull(reading).endedAt(page.end());
        return page.items();
    }

    /** Goes on from the end of the nearest earlier page that the walk has had. */
    private <R extends Row, I> WholePage<I> read(
            RowSource<R> rows, Range range, Direction order, Function<List<R>, List<I>> render) {
        NumberedWalk.Progress earlier = requireNonNull(reading).earlier;
        if (earlier.endsBefore(paging.page())) {
            return new WholePage<>(List.of(), null, Point.GENESIS_SLOT);
        }
        Map.Entry<Integer, NumberedWalk.Delivered> before = earlier.pages().lowerEntry(paging.page());
        return WholePage.read(
                new FilteredList<>(rows, true, RowFilter.none(), Map.of(), render),
                range,
                new Order(List.of(), order),
                before == null ? null : before.getValue().end(),
                (paging.page() - 1L - (before == null ? 0 : before.getKey())) * paging.count(),
                paging.count());
    }
}
