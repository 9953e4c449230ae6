package dev.kedge.query.paging;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockName;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.Problem;
import dev.kedge.query.anchor.Anchors;
import dev.kedge.query.cursor.Cursor;
import dev.kedge.query.cursor.CursorCodec;
import dev.kedge.query.cursor.Edge;
import dev.kedge.query.cursor.Lineage;
import dev.kedge.query.cursor.ShortPoint;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.view.BlockStatus;
import dev.kedge.query.view.ChainView;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a page is as of, and what a rollback since the last page means for the walk.
 *
 * @param highestDelivered finds again which of the delivered rows is the highest, once some have died
 */
record Resumption(PageRequest request, ChainView snapshot, Function<Walk, @Nullable ShortPoint> highestDelivered) {

    Walk walk() {
        Cursor cursor = request.cursor();
        if (cursor == null || cursor.until() == null) {
            return begin(request.until(), request.offset());
        }
        ShortPoint until = cursor.until();
        Cursor.Until mode = mode(cursor, until);
        Walk walk = anchors().status(until) instanceof BlockStatus.Alive alive
                ? new Walk(cursor.kind(), mode, range(), alive.block(), highest(cursor), cursor.edge(), cursor.skip())
                : afterRollback(cursor, mode, new LostBlocks(snapshot, cursor, until));
        return cursor.kind() == Cursor.Kind.FOLLOW ? walk.withUntil(latestFrom(walk.until())) : walk;
    }

    private Walk begin(@Nullable BlockName callers, int skip) {
        BlockRef until = callers == null
                ? anchors().chosen(request.confirmations())
                : anchors().callersUntil(callers, request.stateList());
        return new Walk(
                Cursor.Kind.NEXT,
                callers == null ? Cursor.Until.CHOSEN : Cursor.Until.CALLERS,
                range(),
                until,
                null,
                null,
                skip);
    }

    // A caller's `until` bounds the walk that it started, and not what is followed from its end.
    private Cursor.Until mode(Cursor cursor, ShortPoint until) {
        if (cursor.kind() == Cursor.Kind.FOLLOW || cursor.mode() == Cursor.Until.FOLLOWED) {
            return Cursor.Until.FOLLOWED;
        }
        if (request.until() == null) {
            return cursor.mode();
        }
        Hash hash = request.until().hash();
        if (hash != null
                ? !until.names(hash)
                : request.until().height() != LostBlocks.heightOf(snapshot, cursor, until)) {
            throw CursorCodec.invalid("is as of another block than `until`");
        }
        return Cursor.Until.CALLERS;
    }

    /** The walk goes on if all that it has delivered is still right. Otherwise the caller is told what to drop. */
    private Walk afterRollback(Cursor cursor, Cursor.Until mode, LostBlocks lost) {
        lost.refuseIfOfAnotherChain();
        lost.refuseIfBehind();
        Range range = range();
        if (mode == Cursor.Until.CALLERS) {
            throw anchors().callersRolledBack("until", request.stateList() ? null : lost.safePoint());
        }
        if (request.stateList()) {
            return stateAfterRollback(cursor, mode, range, lost);
        }
        if (lost.includeDeliveredRows()) {
            BlockRef safe = lost.safePoint();
            throw safe == null
                    ? restart("Rows of this walk are from a chain that shares no known block with this instance's")
                    : resume(asOf(safe, cursor, mode, range));
        }
        BlockRef fork = lost.fork();
        return fork == null
                ? pastUnknownFork(lost.highestIfAlive(), cursor, mode, range)
                : asOf(fork, cursor, mode, range);
    }

    /** The list is the same as of every block from the last that changed it to the dead one, so the edge stays where it is. */
    private Walk stateAfterRollback(Cursor cursor, Cursor.Until mode, Range range, LostBlocks lost) {
        if (cursor.lineage() == null || lost.includeDeliveredRows()) {
            throw restart("A block that changed this list was rolled back, which can change any of its rows");
        }
        BlockRef unchangedSince = lost.highestIfAlive();
        if (unchangedSince == null) {
            return pastUnknownFork(null, cursor, mode, range);
        }
        // The latest block that will do, since state costs more the further back it is asked for.
        BlockRef shared = lost.safePoint();
        BlockRef until = shared != null && shared.slot() > unchangedSince.slot() ? shared : unchangedSince;
        return new Walk(cursor.kind(), mode, range, until, cursor.highest(), cursor.edge(), cursor.skip());
    }

    /** A state list's cursor of version 1 does not tell what its rows rest on, so they are taken to rest on its `until`. */
    private @Nullable ShortPoint highest(Cursor cursor) {
        return request.stateList() && cursor.lineage() == null && cursor.highest() != null
                ? cursor.until()
                : cursor.highest();
    }

    /** Only the chain up to the highest delivered row is sure to be shared. With no such row, the walk starts again. */
    private Walk pastUnknownFork(@Nullable BlockRef shared, Cursor cursor, Cursor.Until mode, Range range) {
        if (shared == null) {
            return new Walk(
                    Cursor.Kind.NEXT,
                    mode,
                    range,
                    anchors().chosen(request.confirmations()),
                    null,
                    null,
                    cursor.skip());
        }
        Walk walk = asOf(shared, cursor, mode, range);
        return request.order().isOldestFirst() ? walk.withUntil(latestFrom(shared)) : walk;
    }

    /** What was searched above the block was searched on a dead fork, so the edge falls back to it. */
    private Walk asOf(BlockRef block, Cursor cursor, Cursor.Until mode, Range range) {
        Edge edge = cursor.edge();
        if (edge != null && request.order().isOldestFirst() && edge.key().slot() > block.slot()) {
            edge = Edge.after(RowKey.lastOfSlot(block.slot()));
        }
        return new Walk(cursor.kind(), mode, range, block, cursor.highest(), edge, cursor.skip());
    }

    private BlockRef latestFrom(BlockRef block) {
        boolean later = snapshot.tipAtArrival().height() - request.confirmations() > block.height();
        return later ? anchors().chosen(request.confirmations()) : block;
    }

    private Problem resume(Walk atFork) {
        Cursor cursor = atFork.withHighest(highestDelivered.apply(atFork))
                .cursor(
                        Lineage.of(snapshot, atFork.until()),
                        atFork.kind(),
                        atFork.edge(),
                        atFork.skip(),
                        request.confirmations());
        return anchors()
                .rolledBack(
                        "Rows of this walk were rolled back",
                        atFork.until(),
                        request.codec().encode(cursor),
                        "go on with resumeCursor");
    }

    Problem restart(String cause) {
        return anchors()
                .rolledBack(
                        cause,
                        null,
                        request.restartCodec().encode(Cursor.restart(request.confirmations())),
                        "start again with resumeCursor");
    }

    private Anchors anchors() {
        return new Anchors(snapshot);
    }

    private Range range() {
        PagingParams.After after = request.after();
        // A partial index does not hold the block that it starts after, and all that it holds is later.
        if (after == null
                || (!snapshot.coverage().hasWholePast()
                        && after.block().equals(snapshot.origin().startHash())
                        && after.block().equals(snapshot.origin().baseHash()))) {
            return request.slots();
        }
        BlockRef block = anchors().callers("after", after.block(), request.stateList());
        if (after.tx() == null) {
            return request.slots().notBefore(RowKey.firstOfSlot(block.slot() + 1));
        }
        long position = anchors()
                .positionIn(block, after.tx())
                .orElseThrow(() -> new Problem(
                        Problem.Code.UNKNOWN_ANCHOR,
                        "`after` names transaction " + after.tx() + ", which is not in block " + after.block()
                                + ". Take both from one item."));
        return request.slots().notBefore(new RowKey(position + 1, 0));
    }
}
