package dev.kedge.api.blockfrost;

import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.ledger.state.Book;
import dev.kedge.query.coverage.Coverage;
import dev.kedge.query.coverage.Gap;
import dev.kedge.query.list.Dependence;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.read.Snapshot;
import io.javalin.http.Context;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * One request within its snapshot.
 *
 * @param arguments the path's segments that the caller filled in
 * @param earlier the pages that its walk has had; none for a route without pages
 */
record Call(Snapshot snapshot, List<String> arguments, Paging paging, NumberedWalk.Progress earlier) {
    static void nameBlock(BlockRef until, Context answer) {
        answer.header("Kedge-Block", until.hash().hex()).header("Kedge-Block-Height", Long.toString(until.height()));
    }

    /** The block that the answer is as of. */
    BlockRef until() {
        return earlier.until();
    }

    String argument() {
        return arguments.get(0);
    }

    Coverage coverage() {
        return snapshot.coverage();
    }

    /** Throws the gap if the index has no ledger that follows the chain. */
    LedgerAt ledger() {
        return LedgerAt.of(snapshot, until());
    }

    /** The slot of the block that last took a snapshot and paid rewards. */
    long slotOfLastBoundary() {
        LedgerAt ledger = ledger();
        return ledger.get(Book.EPOCHS, ledger.epoch())
                .map(start -> start.firstSeen().slot())
                .orElse(Point.GENESIS_SLOT);
    }

    /** The same request for a list whose range the route has moved to where the page starts. */
    Call asFirstPage() {
        return new Call(snapshot, arguments, paging.at(1), NumberedWalk.Progress.none(until()));
    }

    Listing.Page emptyList() {
        return events(Keyed.source(List.of())).renderEach(Keyed::value);
    }

    VisibleRows shown() {
        return new VisibleRows(snapshot);
    }

    /** A list whose rows each rest on their own block alone. */
    <R extends Row> Listing<R> events(RowSource<R> rows) {
        return new Listing<>(this, rows, Dependence.none(), upToUntil(), paging.order());
    }

    /** A list whose earlier rows a later block can change. It takes the slot of the last block that could have changed any. */
    <R extends Row> Listing<R> state(RowSource<R> rows, LongSupplier lastChange) {
        return state(rows, Dependence.onQuery(lastChange));
    }

    <R extends Row> Listing<R> state(RowSource<R> rows, Dependence<R> dependence) {
        return new Listing<>(this, rows, dependence, upToUntil(), paging.order());
    }

    Range upToUntil() {
        return Range.upToSlot(until().slot());
    }

    /** The chain up to the answer's block, within {@code from} and {@code to}. */
    Range bounded() {
        return upToUntil().within(paging.range(snapshot));
    }

    Gap lacksAnInput() {
        return coverage().lacks("An input that this answer needs");
    }

    /** An index that starts mid-chain cannot tell what the chain lacks. */
    Refusal notFound(String what) {
        coverage().requireWholePast();
        return Refusal.notFound(what);
    }

    long secondsAt(long slot) {
        return snapshot.network().timeline().timeOf(slot).getEpochSecond();
    }
}
