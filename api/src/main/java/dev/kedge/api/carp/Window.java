package dev.kedge.api.carp;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.TxLocation;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.anchor.Anchors;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.query.view.BlockStatus;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxPositions;
import dev.kedge.store.transactions.TxRow;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Carp's paging window. Its anchors are strict: a dead one is always an error. */
final class Window {
    private static final int DEFAULT_TRANSACTIONS = 50;

    @Doc("The last transaction of the page before, and its block.")
    @JsonIgnoreProperties(ignoreUnknown = true)
    record After(Hash block, Hash tx) {}

    @Doc("Keeps from < slot <= to.")
    @JsonIgnoreProperties(ignoreUnknown = true)
    record SlotLimits(long from, long to) {}

    /** A request for a page of transactions, oldest first. */
    interface Request {
        Hash untilBlock();

        @Nullable
        After after();

        @Nullable
        SlotLimits slotLimits();

        @Nullable
        Long limit();
    }

    private Window() {}

    static Range of(Snapshot snapshot, Request request) {
        Range range = of(snapshot, request.untilBlock(), request.after(), Direction.ASCENDING);
        SlotLimits slots = request.slotLimits();
        if (slots == null) {
            return range;
        }
        // Carp finds its bounds among the other transactions, which lets genesis in with the first of them.
        long first = TxRow.firstSlot(snapshot).orElse(Long.MIN_VALUE);
        long from = slots.from() < first && first <= slots.to()
                ? Point.GENESIS_SLOT
                : Math.max(0, within(slots.from()) + 1);
        return range.within(Range.ofSlots(from, within(slots.to())));
    }

    /** In a list that is newest first, {@code after} selects older transactions. */
    static Range of(Snapshot snapshot, Hash untilBlock, @Nullable After after, Direction direction) {
        Anchors anchors = new Anchors(snapshot);
        if (after != null) {
            TxPositions.expectAnchor(snapshot, after.tx());
        }
        if (!(anchors.status(untilBlock) instanceof BlockStatus.Alive until)) {
            throw new CarpError(409, 2, "Block hash not found. Searched block hash: " + untilBlock);
        }
        Range range = Range.upToSlot(until.block().slot());
        if (after == null) {
            return range;
        }
        // This brings the transaction's block, which is the one named unless the request is wrong.
        var unused = TxPositions.ofAnchor(snapshot, after.tx());
        long position = (anchors.status(after.block()) instanceof BlockStatus.Alive alive
                        ? anchors.positionIn(alive.block(), after.tx())
                        : Optional.<Long>empty())
                .orElseThrow(() -> new CarpError(
                        409,
                        3,
                        "Combination of block and transaction not found. Searched block hash " + after.block()
                                + " and tx hash " + after.tx()));
        return range.past(new RowKey(position, 0).farEndOfTx(direction), direction);
    }

    /** A slot that a caller gave, kept where positions can hold it. */
    static long within(long slot) {
        return Math.max(Point.GENESIS_SLOT, Math.min(slot, Position.MAX_SLOT));
    }

    static int transactions(@Nullable Long limit) {
        return limit(limit, DEFAULT_TRANSACTIONS);
    }

    /** On all routes but history, 0 means the default. */
    static int limit(@Nullable Long given, int byDefault) {
        return given == null || given == 0 ? byDefault : capped(given);
    }

    static int capped(long limit) {
        if (limit < 0) {
            throw CarpError.data("limit", "must not be negative");
        }
        return (int) Math.min(limit, PagingParams.MAX_LIMIT);
    }

    /** The visible rows of the page that a request asks for, by transaction. */
    static <R extends Row> List<List<R>> page(Snapshot snapshot, Request request, RowSource<R> rows) {
        int limit = transactions(request.limit());
        return new VisibleRows(snapshot).byTransaction(rows, of(snapshot, request), Direction.ASCENDING, limit);
    }

    /** Makes an item of each transaction's location and rows. */
    static <R extends Row, I> List<I> render(
            Snapshot snapshot, List<List<R>> transactions, BiFunction<TxLocation, List<R>, I> item) {
        List<Keyed<List<R>>> keyed = transactions.stream()
                .map(rows -> new Keyed<>(rows.get(0).key(), rows))
                .toList();
        return TxLocation.withEach(snapshot, keyed, (rows, location) -> item.apply(location, rows.value()));
    }
}
