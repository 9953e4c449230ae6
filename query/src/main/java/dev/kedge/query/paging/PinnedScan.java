package dev.kedge.query.paging;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.Problem;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.query.view.ChainView;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * What is left of one pass over a list as of a block. Each stretch is read in a snapshot of its own, so nothing is held between
 * them. The rows are those of one chain as long as the block is on it, which every stretch checks.
 *
 * @param entries how many the next read takes
 */
public record PinnedScan(BlockRef until, Range left, Direction direction, int entries) {
    /** A read of about this many rows is worth its round trips, and small beside the heap. */
    private static final int ROWS_TO_A_READ = 250;

    /** It keeps each stretch among the quick requests. */
    private static final Duration STRETCH = Duration.ofMillis(100);

    /** Where a stretch's rows go. */
    public interface Sink<R> {
        /** Takes the first rows, and says how many: at least one, and all unless they are very large. */
        int take(List<R> rows);

        boolean isFull();
    }

    public static PinnedScan of(BlockRef until, Range range, Direction direction) {
        return new PinnedScan(until, range.notAfter(RowKey.lastOfSlot(until.slot())), direction, ROWS_TO_A_READ);
    }

    /** Reads the next stretch, and returns what is left after it: nothing at the end. */
    public <R extends Row> Optional<PinnedScan> advance(
            ChainView snapshot, Function<BlockRef, RowSource<R>> asOf, Sink<R> sink) {
        if (!snapshot.blockAt(until.slot()).equals(Optional.of(until))) {
            throw new Problem(
                    Problem.Code.UNKNOWN_ANCHOR,
                    "Block " + until.hash() + ", which this answer is as of, was rolled back. Ask again.");
        }
        long deadline = System.nanoTime() + STRETCH.toNanos();
        RowSource<R> source = asOf.apply(until);
        Optional<PinnedScan> rest = readOnce(source, sink);
        while (rest.isPresent() && !sink.isFull() && System.nanoTime() - deadline < 0) {
            rest = rest.get().readOnce(source, sink);
        }
        return rest;
    }

    private <R extends Row> Optional<PinnedScan> readOnce(RowSource<R> source, Sink<R> sink) {
        RowSource.Scan<R> scan = source.scan(left, direction, entries);
        List<R> rows = scan.rows();
        int taken = rows.isEmpty() ? 0 : sink.take(rows);
        if (taken < rows.size()) {
            return Optional.of(past(rows.get(taken - 1).key(), Math.max(1, entries / 4)));
        }
        int next = rows.size() < ROWS_TO_A_READ / 2 ? Math.min(RangeScan.LARGEST_READ, 2 * entries) : entries;
        return Optional.ofNullable(scan.stoppedAt()).map(last -> past(last, next));
    }

    private PinnedScan past(RowKey last, int nextEntries) {
        return new PinnedScan(until, left.past(last, direction), direction, nextEntries);
    }
}
