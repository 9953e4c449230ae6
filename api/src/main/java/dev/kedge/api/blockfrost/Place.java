package dev.kedge.api.blockfrost;

import dev.kedge.api.items.FirstSeen;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.transactions.Touch;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Where a transaction is. Blockfrost's shapes have no room for genesis, whose transactions it puts at height 0, slot 0 and index 0. */
record Place(String tx, int index, String block, long height, long slot, long time) {
    record InHistory(String txHash, int txIndex, long blockHeight, long blockTime) {}

    static <R extends Row, I> List<I> withEach(Call call, List<R> rows, BiFunction<R, Place, I> item) {
        return FirstSeen.withEach(
                call.snapshot(),
                rows,
                (row, at) -> item.apply(
                        row,
                        new Place(
                                at.tx(),
                                at.block().slot() == Point.GENESIS_SLOT
                                        ? 0
                                        : Position.index(row.key().position()),
                                at.block().hash(),
                                Math.max(0, at.block().height()),
                                Math.max(0, at.block().slot()),
                                call.secondsAt(at.block().slot()))));
    }

    /** A page of the transactions that the caller may see. */
    static <I> List<I> page(Call call, RowSource<Touch> transactions, Range range, Function<Place, I> item) {
        return call.page(
                new VisibleRows(call.snapshot()).transactions(transactions),
                range,
                rows -> withEach(call, rows, (row, place) -> item.apply(place)));
    }

    /** A page of the parts that a function finds in the transactions that the caller may see. */
    static <T, I> List<I> pageOfParts(
            Call call,
            RowSource<Touch> transactions,
            Range range,
            boolean withConsumed,
            Function<LoadedTx, List<T>> parts,
            BiFunction<T, Place, I> item) {
        RowSource<Keyed<T>> source = LoadedTx.parts(
                call.snapshot(), new VisibleRows(call.snapshot()).transactions(transactions), withConsumed, parts);
        return call.page(source, range, rows -> withEach(call, rows, (row, place) -> item.apply(row.value(), place)));
    }

    InHistory inHistory() {
        return new InHistory(tx, index, height, time);
    }
}
