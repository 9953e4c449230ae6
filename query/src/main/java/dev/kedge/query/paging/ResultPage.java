package dev.kedge.query.paging;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.network.Timeline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One page of a list, and the ways on from it.
 *
 * @param nextCursor null once the walk has ended
 * @param followCursor on the last page of an event list, oldest first: gives the rows that later blocks add
 * @param complete whether the walk has ended, and the index covers all that was asked for
 * @param searchedSlot how far along the chain the search has got; null under sorts that do not follow the chain
 * @param until the block that the pages so far are as of
 * @param count null unless it was asked for
 * @param cutShort null if the page is full, or the last
 */
public record ResultPage<I>(
        List<I> items,
        @Nullable String nextCursor,
        @Nullable String prevCursor,
        @Nullable String followCursor,
        boolean complete,
        @Nullable Long searchedSlot,
        BlockRef until,
        Timeline timeline,
        @Nullable Count count,
        @Nullable CutShort cutShort) {
    /** A lower bound on the rows of the whole list. */
    public record Count(int atLeast, boolean exact) {}

    /** What ended a page before its limit, though the list goes on. */
    public enum CutShort {
        BUDGET,
        SIZE
    }
}
