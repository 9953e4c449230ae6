package dev.kedge.api.paging;

import dev.kedge.api.http.Problem;
import dev.kedge.api.store.Snapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A listing's rows within a range and in one order, readable from any edge in either direction. */
abstract class Sequence<R extends Row> {
    /** A sort that no index serves is done for this many index entries at most. */
    static final int MAX_SORTED = 50_000;

    static final int MAX_READ = 5_000;

    /**
     * Rows in the order read.
     *
     * @param stoppedAt the far side of the last entry read; null if the list has no more that way
     */
    record Found<R>(List<R> rows, @Nullable Edge stoppedAt) {}

    private final Snapshot snapshot;
    private final Visibility<R> visibility;

    private Sequence(Snapshot snapshot, Visibility<R> visibility) {
        this.snapshot = snapshot;
        this.visibility = visibility;
    }

    static <R extends Row> Sequence<R> of(Snapshot snapshot, Listing<R, ?> listing, Range range, Order order) {
        return order.followsChain()
                ? new AlongChain<>(snapshot, listing, range, order.chain())
                : new Sorted<>(snapshot, listing, range, order);
    }

    /** @param from null for the end of the list at which this direction starts */
    abstract Found<R> read(@Nullable Edge from, boolean backward, int entries);

    abstract boolean sifts();

    /**
     * Reads until it has this many visible rows, the list ends or the budget is spent. {@code stoppedAt} tells the last two
     * apart. Every page and count comes through here, so this is where hidden rows are dropped.
     */
    Found<R> take(@Nullable Edge from, boolean backward, int wanted, long budget) {
        List<R> rows = new ArrayList<>();
        Edge at = from;
        boolean redacts = visibility.canHide(snapshot);
        long left = sifts() ? budget : redacts ? Math.max(budget, wanted) : wanted;
        int entries = sifts() || redacts ? wanted + wanted / 2 : wanted;
        do {
            int now = (int) Math.min(entries, left);
            Found<R> found = read(at, backward, now);
            // One entry can give many rows, and those past the page need no verdict.
            for (int first = 0; first < found.rows().size() && rows.size() < wanted; first += entries) {
                rows.addAll(visibility.visible(
                        snapshot,
                        found.rows().subList(first, Math.min(found.rows().size(), first + entries))));
            }
            at = found.stoppedAt();
            left -= now;
            entries = Math.min(MAX_READ, entries * 4);
        } while (at != null && rows.size() < wanted && left > 0);
        return new Found<>(rows.subList(0, Math.min(wanted, rows.size())), at);
    }

    private static final class AlongChain<R extends Row> extends Sequence<R> {
        private final Listing<R, ?> listing;
        private final Range range;
        private final Direction forward;

        AlongChain(Snapshot snapshot, Listing<R, ?> listing, Range range, Direction forward) {
            super(snapshot, listing.visibility());
            this.listing = listing;
            this.range = range;
            this.forward = forward;
        }

        @Override
        Found<R> read(@Nullable Edge from, boolean backward, int entries) {
            Direction direction = backward ? forward.reversed() : forward;
            Range left = range;
            if (from != null) {
                left = from.after() == backward
                        ? range.upTo(from.key(), direction.reversed())
                        : range.past(from.key(), direction);
            }
            Source.Scan<R> scan = listing.source().scan(left, direction, entries);
            return new Found<>(
                    scan.rows(), scan.stoppedAt() == null ? null : new Edge(scan.stoppedAt(), List.of(), !backward));
        }

        @Override
        boolean sifts() {
            return listing.sifts();
        }
    }

    private static final class Sorted<R extends Row> extends Sequence<R> {
        private record Placed<R>(R row, Edge before) {}

        private final Order order;
        private final List<Placed<R>> rows;

        Sorted(Snapshot snapshot, Listing<R, ?> listing, Range range, Order order) {
            super(snapshot, listing.visibility());
            this.order = order;
            List<Placed<R>> found = new ArrayList<>();
            Scanning<R> pass = new Scanning<>(listing.source(), range, Direction.ASCENDING);
            for (int unread = MAX_SORTED + 1; pass.hasMore(); unread -= MAX_READ) {
                pass.read(Math.min(MAX_READ, unread))
                        .forEach(row -> found.add(new Placed<>(row, order.edge(row, listing, false))));
                if (pass.hasMore() && (unread <= MAX_READ || found.size() > MAX_SORTED)) {
                    throw new Problem(
                            Problem.Code.SORT_TOO_LARGE,
                            "Sorting by " + order.keys().get(0).field() + " would read more than " + MAX_SORTED
                                    + " index entries. Narrow the query with fromSlot, toSlot, fromTime or toTime, or with a rarer address, policy or asset; or leave `sort` out.");
                }
            }
            found.sort(Comparator.comparing(Placed::before, order::compare));
            rows = found;
        }

        @Override
        Found<R> read(@Nullable Edge from, boolean backward, int entries) {
            int at = backward ? rows.size() : 0;
            if (from != null) {
                at = (int) rows.stream()
                        .takeWhile(placed -> order.compare(placed.before(), from) < 0)
                        .count();
            }
            List<R> found = new ArrayList<>();
            Edge last = null;
            for (; found.size() < entries && (backward ? at > 0 : at < rows.size()); at += backward ? -1 : 1) {
                Placed<R> placed = rows.get(backward ? at - 1 : at);
                found.add(placed.row());
                last = new Edge(placed.before().key(), placed.before().values(), !backward);
            }
            return new Found<>(found, found.size() < entries ? null : last);
        }

        @Override
        boolean sifts() {
            return false;
        }
    }
}
