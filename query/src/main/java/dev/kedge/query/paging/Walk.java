package dev.kedge.query.paging;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.cursor.Cursor;
import dev.kedge.query.cursor.Edge;
import dev.kedge.query.cursor.Lineage;
import dev.kedge.query.cursor.ShortPoint;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import org.jspecify.annotations.Nullable;

/**
 * A walk whose anchors are on the chain: a {@link Cursor} with its {@code until} looked up.
 *
 * @param range what the request's bounds leave, not yet cut off at {@code until}
 */
record Walk(
        Cursor.Kind kind,
        Cursor.Until mode,
        Range range,
        BlockRef until,
        @Nullable ShortPoint highest,
        @Nullable Edge edge,
        int skip) {

    boolean isBackward() {
        return kind == Cursor.Kind.PREVIOUS;
    }

    Range covered() {
        return range.notAfter(RowKey.lastOfSlot(until.slot()));
    }

    Cursor cursor(Lineage lineage, Cursor.Kind as, @Nullable Edge at, int toSkip, int confirmations) {
        return new Cursor(
                as,
                as == Cursor.Kind.FOLLOW ? Cursor.Until.FOLLOWED : mode,
                ShortPoint.of(until),
                lineage,
                highest,
                at,
                toSkip,
                confirmations);
    }

    Walk withHighest(@Nullable ShortPoint block) {
        return new Walk(kind, mode, range, until, block, edge, skip);
    }

    Walk withRange(Range other) {
        return new Walk(kind, mode, other, until, highest, edge, skip);
    }

    Walk withUntil(BlockRef block) {
        return new Walk(kind, mode, range, block, highest, edge, skip);
    }
}
