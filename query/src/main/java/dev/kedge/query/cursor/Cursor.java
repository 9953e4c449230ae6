package dev.kedge.query.cursor;

import org.jspecify.annotations.Nullable;

/**
 * Where a walk stands, in facts of the chain alone.
 *
 * @param until the block that the walk is as of
 * @param lineage of {@code until}; null in a cursor of version 1 or 4
 * @param highest the highest block that the delivered rows rest on: while it lives, all pages so far are right
 * @param edge null at the start of the list
 * @param skip rows of an offset that the scan budget left to pass over
 * @param confirmations how far below the tip the walk stays; 0 in a cursor of version 1, 2 or 3
 * @param overlay what the list rests on besides the chain, such as pending transactions; 0 for nothing
 */
public record Cursor(
        Kind kind,
        Until mode,
        @Nullable ShortPoint until,
        @Nullable Lineage lineage,
        @Nullable ShortPoint highest,
        @Nullable Edge edge,
        int skip,
        int confirmations,
        long overlay) {
    public Cursor(
            Kind kind,
            Until mode,
            @Nullable ShortPoint until,
            @Nullable Lineage lineage,
            @Nullable ShortPoint highest,
            @Nullable Edge edge,
            int skip,
            int confirmations) {
        this(kind, mode, until, lineage, highest, edge, skip, confirmations, 0);
    }

    public Cursor overlaidBy(long digest) {
        return new Cursor(kind, mode, until, lineage, highest, edge, skip, confirmations, digest);
    }

    /** Starts a walk again, as of whatever block is right then. */
    public static Cursor restart(int confirmations) {
        return new Cursor(Kind.NEXT, Until.CHOSEN, null, null, null, null, 0, confirmations);
    }

    /** Cursors hold the ordinals: only append. */
    public enum Kind {
        NEXT,
        PREVIOUS,
        FOLLOW
    }

    /** Whose {@code until} it is. Cursors hold the ordinals: only append. */
    public enum Until {
        CHOSEN,
        CALLERS,
        /** Chosen when the walk was followed past its first end, whoever chose that. */
        FOLLOWED
    }
}
