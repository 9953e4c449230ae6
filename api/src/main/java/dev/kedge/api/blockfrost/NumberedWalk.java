package dev.kedge.api.blockfrost;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.cursor.Edge;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The numbered pages of one list as of one block. Each page has a seat for each time that the caller began at that block. A page
 * with no seat left belongs to a later walk.
 */
final class NumberedWalk {
    /** blockfrost-js asks for ten pages at once, and a caller may run two such walks. */
    private static final int PAGES_KEPT = 24;

    /**
     * A page that has been answered.
     *
     * @param end where the next page starts; null if the list has ended
     * @param isShort whether the list ends with it
     * @param restsOn the slot of the last block that it, or its place in the list, depends on
     */
    record Delivered(@Nullable Edge end, boolean isShort, long restsOn, Hash digest) {}

    /**
     * What has been answered so far.
     *
     * @param pages the latest pages, by number
     * @param whole false once earlier pages have been forgotten
     */
    record Progress(BlockRef until, NavigableMap<Integer, Delivered> pages, boolean whole, long restsOn) {
        static Progress none(BlockRef until) {
            return new Progress(until, Collections.emptyNavigableMap(), true, Long.MIN_VALUE);
        }

        boolean endsBefore(int page) {
            return pages.headMap(page).values().stream().anyMatch(Delivered::isShort);
        }

        Progress with(int number, Delivered page) {
            NavigableMap<Integer, Delivered> more = new TreeMap<>(pages);
            more.put(number, page);
            return new Progress(until, more, whole, Math.max(restsOn, page.restsOn()));
        }

        Progress asOf(BlockRef block) {
            return new Progress(block, pages, whole, restsOn);
        }

        private Progress without(int number) {
            NavigableMap<Integer, Delivered> fewer = new TreeMap<>(pages);
            fewer.remove(number);
            return new Progress(until, fewer, false, restsOn);
        }
    }

    private record Seats(int taken, long lastTaken) {}

    /** The page that was asked for longest ago comes first. */
    private final Map<Integer, Seats> seats = new LinkedHashMap<>();

    private Progress progress;
    private int walkers = 1;
    private int forgottenUpTo;
    private boolean goesPageByPage;

    NumberedWalk(BlockRef until) {
        progress = Progress.none(until);
    }

    synchronized Progress progress() {
        return progress;
    }

    /** A second seat is kept only briefly, or a caller who polls one page would go on getting the old block. */
    synchronized boolean hasSeat(int page, long now) {
        Seats ofPage = seats.get(page);
        if (ofPage == null) {
            return page > forgottenUpTo || seats.containsKey(page - 1);
        }
        return ofPage.taken() == 0 || (ofPage.taken() < walkers && (isRecent(1, now) || isRecent(page - 1, now)));
    }

    /** Where no seat is left, this counts one more walker. */
    synchronized void takeSeat(int page, long now) {
        Seats before = seats.remove(page);
        Seats after = new Seats(before == null ? 1 : before.taken() + 1, now);
        seats.put(page, after);
        // After a failed page 1 the caller may repeat that page or its whole call, so the other pages need a seat
        // again.
        walkers = page == 1 && before != null ? walkers + 1 : Math.max(walkers, after.taken());
        if (seats.size() > PAGES_KEPT) {
            int oldest = seats.keySet().iterator().next();
            seats.remove(oldest);
            progress = progress.without(oldest);
            forgottenUpTo = Math.max(forgottenUpTo, oldest);
        }
    }

    /** A request that has failed leaves its seat for the SDK's next try. */
    synchronized void leaveSeat(int page) {
        seats.computeIfPresent(page, (number, before) -> new Seats(before.taken() - 1, before.lastTaken()));
    }

    /** Whether a page 1 belongs here: it is at the same block, or it may repeat one that failed after the other pages had been let in. */
    synchronized boolean takesAnotherBeginning(BlockRef tip) {
        Seats first = seats.get(1);
        boolean firstHasFailed = first != null && first.taken() == 0 && seats.size() > 1;
        return forgottenUpTo == 0 && (progress.until().equals(tip) || firstHasFailed);
    }

    /** Whether the one who sits at page 1 must be the caller who has asked for the other pages. */
    synchronized boolean hasLaterPagesOfOneBeginning() {
        Seats first = seats.get(1);
        return seats.size() > 1 && (first == null || first.taken() == 1);
    }

    synchronized void noteGoesPageByPage() {
        goesPageByPage = true;
    }

    /** Whether this page is what a caller who has been seen to go page by page would ask for next. */
    synchronized boolean expects(int page) {
        Delivered before = progress.pages().get(page - 1);
        return goesPageByPage && before != null && !before.isShort();
    }

    /** False if a fork has moved the walk since the page was read. */
    synchronized boolean deliver(int number, BlockRef readAsOf, Delivered page) {
        if (!progress.until().equals(readAsOf)) {
            return false;
        }
        progress = progress.with(number, page);
        if (!seats.containsKey(number)) {
            progress = progress.without(number);
        }
        return true;
    }

    /** False if more has been answered meanwhile, which {@code after} does not account for. */
    synchronized boolean move(Progress before, Progress after) {
        boolean unchanged = progress.equals(before);
        if (unchanged) {
            progress = after;
        }
        return unchanged;
    }

    private boolean isRecent(int page, long now) {
        Seats ofPage = seats.get(page);
        return ofPage != null && now - ofPage.lastTaken() < Walks.BETWEEN_PAGES.toNanos();
    }
}
