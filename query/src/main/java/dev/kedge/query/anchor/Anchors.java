package dev.kedge.query.anchor;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Plural;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockName;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.Problem;
import dev.kedge.query.RolledBackException;
import dev.kedge.query.cursor.ShortPoint;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Query;
import dev.kedge.query.view.BlockStatus;
import dev.kedge.query.view.ChainView;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks the blocks that a request is tied to. A hash commits to its whole past, which is all that paging relies on. */
public record Anchors(ChainView snapshot) {

    public BlockStatus status(Hash hash) {
        return snapshot.blockWith(hash)
                .<BlockStatus>map(block -> new BlockStatus.Alive(snapshot.remember(block)))
                .orElseGet(() -> snapshot.blocks().undone(hash));
    }

    public BlockStatus status(ShortPoint point) {
        return snapshot.blockAt(point.slot())
                .filter(block -> point.names(block.hash()))
                .<BlockStatus>map(BlockStatus.Alive::new)
                .orElseGet(() -> snapshot.blocks().undone(point.slot(), point.hashStart()));
    }

    /** The block that a caller named, who must be told if it is not on the chain. */
    public BlockRef callers(String parameter, Hash hash, boolean stateList) {
        BlockStatus status = status(hash);
        if (status instanceof BlockStatus.Alive alive) {
            return alive.block();
        }
        if (status instanceof BlockStatus.Orphaned) {
            throw callersRolledBack(parameter, stateList ? null : status.fork());
        }
        // An epoch boundary block holds nothing, so as an anchor it means the block before it.
        return snapshot.blocks()
                .beforeBoundary(hash)
                .orElseThrow(
                        () -> new Problem(
                                Problem.Code.UNKNOWN_ANCHOR,
                                "`" + parameter + "` names block " + hash
                                        + ", which this index has never held. Check the hash and the network; if the block is new, try again shortly."));
    }

    /** A height means the block that is there now. */
    public BlockRef callersUntil(BlockName name, boolean stateList) {
        Hash hash = name.hash();
        if (hash != null) {
            return callers("until", hash, stateList);
        }
        return snapshot.blocks()
                .named(name)
                .orElseThrow(() -> new Problem(
                        Problem.Code.UNKNOWN_ANCHOR,
                        "`until` names height " + name + ", and this index has no block there; its tip is at height "
                                + snapshot.tip().height()
                                + ". For a slot, use `toSlot`; if the block is new, try again shortly."));
    }

    /** The block that a single answer is as of. */
    public BlockRef asOf(Query query) {
        query.rejectBoth(PagingParams.UNTIL, PagingParams.CONFIRMATIONS);
        return query.get(PagingParams.UNTIL)
                .map(name -> callersUntil(name, true))
                .orElseGet(() -> chosen(query.get(PagingParams.CONFIRMATIONS).orElse(0L)));
    }

    /** The block that a new walk is as of: the tip, or this many below it. */
    public BlockRef chosen(long confirmations) {
        if (confirmations == 0) {
            return snapshot.tipAtArrival();
        }
        return snapshot.blocks()
                .lastByHeight(
                        Math.max(Point.GENESIS_SLOT, snapshot.tipAtArrival().height() - confirmations))
                .orElseThrow(() -> new Problem(
                        Problem.Code.NOT_READY,
                        "The index starts mid-chain and has no block with " + Plural.of(confirmations, "confirmation")
                                + " yet. Ask for fewer `confirmations`, or wait."));
    }

    /** The position of a transaction, if it is in this block. */
    public Optional<Long> positionIn(BlockRef block, Hash tx) {
        return snapshot.positionOfAnchor(tx, block).filter(position -> Position.slot(position) == block.slot());
    }

    public Problem callersRolledBack(String parameter, @Nullable BlockRef fork) {
        return rolledBack(
                "The block that `" + parameter + "` names was rolled back",
                fork,
                null,
                "ask again with a block that is on the chain");
    }

    public Problem rolledBack(String cause, @Nullable BlockRef fork, @Nullable String resumeCursor, String remedy) {
        String drop = fork == null ? "Drop all rows of this walk" : "Drop the rows whose slot is above " + fork.slot();
        return new RolledBackException(
                cause + ". " + drop + ", and " + remedy + ".",
                fork,
                snapshot.network().timeline(),
                resumeCursor);
    }
}
