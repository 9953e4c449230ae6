package dev.kedge.query.paging;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.Problem;
import dev.kedge.query.anchor.Anchors;
import dev.kedge.query.cursor.Cursor;
import dev.kedge.query.cursor.CursorCodec;
import dev.kedge.query.cursor.Lineage;
import dev.kedge.query.cursor.ShortPoint;
import dev.kedge.query.view.BlockStatus;
import dev.kedge.query.view.ChainView;
import org.jspecify.annotations.Nullable;

/** What this instance can tell about a cursor whose {@code until} is not on its chain. */
final class LostBlocks {
    private final ChainView snapshot;
    private final Cursor cursor;
    private final ShortPoint until;
    private final BlockStatus ofUntil;

    /** Null if the walk has delivered no row. */
    private final @Nullable BlockStatus ofHighest;

    LostBlocks(ChainView snapshot, Cursor cursor, ShortPoint until) {
        this.snapshot = snapshot;
        this.cursor = cursor;
        this.until = until;
        Anchors anchors = new Anchors(snapshot);
        ofUntil = anchors.status(until);
        ofHighest = cursor.highest() == null ? null : anchors.status(cursor.highest());
    }

    /** A cursor of version 1 does not tell, so its block is taken for the next after this chain's last earlier one. */
    static long heightOf(ChainView snapshot, Cursor cursor, ShortPoint until) {
        Lineage lineage = cursor.lineage();
        if (lineage != null) {
            return lineage.height();
        }
        return snapshot.blockAt(until.slot())
                .map(BlockRef::height)
                .or(() -> snapshot.blocks().lastBySlot(until.slot()).map(earlier -> earlier.height() + 1))
                .orElse(Point.GENESIS_SLOT);
    }

    /**
     * No fork is deeper than k, so chains that part further down never meet again, even with one genesis. An instance that has
     * reached neither the cursor's slot nor its height cannot tell yet: it may lag, on a short fork of its own.
     */
    void refuseIfOfAnotherChain() {
        Lineage lineage = cursor.lineage();
        BlockRef tip = snapshot.tip();
        if (lineage != null
                && !seenToDie()
                && (tip.slot() >= until.slot() || tip.height() >= lineage.height())
                && lineage.partsBelowK(snapshot, until)) {
            throw CursorCodec.ofAnotherChain("its block, at height " + lineage.height() + " and slot " + until.slot()
                    + ", is further from this index's chain than any fork can reach");
        }
    }

    /** A node leaves a chain only for one at least as high. So until this chain is higher, an unseen one may be the newer. */
    void refuseIfBehind() {
        BlockRef tip = snapshot.tip();
        if (!seenToDie() && (until.slot() > tip.slot() || heightOf(snapshot, cursor, until) >= tip.height())) {
            throw new Problem(
                    Problem.Code.BEHIND,
                    "This instance is at height " + tip.height() + ", slot " + tip.slot()
                            + ", and has not seen the block of `cursor`, at slot " + until.slot()
                            + ". Send the same request again shortly.");
        }
    }

    boolean includeDeliveredRows() {
        return ofHighest != null && !(ofHighest instanceof BlockStatus.Alive);
    }

    @Nullable
    BlockRef highestIfAlive() {
        return ofHighest instanceof BlockStatus.Alive alive ? alive.block() : null;
    }

    /** Where the cursor's chain leaves this one, if this instance saw that. */
    @Nullable
    BlockRef fork() {
        return ofUntil.fork() == null && ofHighest != null ? ofHighest.fork() : ofUntil.fork();
    }

    /** The fork, or else a block further down that both chains have. */
    @Nullable
    BlockRef safePoint() {
        Lineage lineage = cursor.lineage();
        return fork() != null || lineage == null
                ? fork()
                : lineage.sharedBlock(snapshot, until).orElse(null);
    }

    private boolean seenToDie() {
        return ofUntil instanceof BlockStatus.Orphaned || ofHighest instanceof BlockStatus.Orphaned;
    }
}
