package dev.kedge.query.scan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a list's rows come from, in chain order. It knows nothing of cursors or anchors. */
public interface RowSource<R> {

    /**
     * What one read found.
     *
     * @param rows those of the entries read that belong to the list
     * @param stoppedAt the last entry read; null if the range has no more
     * @param spared the entries asked for and not used. A read by transactions ends early where their outputs are many.
     */
    record Scan<R>(List<R> rows, @Nullable RowKey stoppedAt, int spared) {
        public Scan(List<R> rows, @Nullable RowKey stoppedAt) {
            this(rows, stoppedAt, 0);
        }

        /** A read in which each entry is a row. The range has no more if it gave fewer than were asked for. */
        public static <R extends Row> Scan<R> of(List<R> rows, int entries) {
            return new Scan<>(
                    rows, rows.size() < entries ? null : rows.get(entries - 1).key());
        }
    }

    /** Reads at most this many index entries from one end of the range. */
    Scan<R> scan(Range range, Direction direction, int entries);

    /** Turns each read's rows into others, in the same order. It may drop some. */
    default <T> RowSource<T> then(Function<List<R>, List<T>> step) {
        return (range, direction, entries) -> {
            Scan<R> scan = scan(range, direction, entries);
            return new Scan<>(
                    scan.rows().isEmpty() ? List.of() : step.apply(scan.rows()), scan.stoppedAt(), scan.spared());
        };
    }

    default <T> RowSource<T> map(Function<R, T> mapper) {
        return then(rows -> rows.stream().map(mapper).toList());
    }

    default RowSource<R> filter(Predicate<R> keep) {
        return then(rows -> rows.stream().filter(keep).toList());
    }

    /** This source's rows up to the end of a slot, and the other's after it. */
    default RowSource<R> followedAfter(long slot, RowSource<R> later) {
        return (range, direction, entries) -> {
            Range early = range.notAfter(RowKey.lastOfSlot(slot));
            Range late = range.notBefore(RowKey.firstOfSlot(slot + 1));
            boolean ascending = direction == Direction.ASCENDING;
            boolean earlyIsNext = ascending ? !early.isEmpty() : late.isEmpty();
            Scan<R> scan = earlyIsNext ? scan(early, direction, entries) : later.scan(late, direction, entries);
            return scan.stoppedAt() != null || early.isEmpty() || late.isEmpty()
                    ? scan
                    : new Scan<>(scan.rows(), ascending ? early.to() : late.from());
        };
    }

    /** Its rows within this range alone. */
    default RowSource<R> within(Range bounds) {
        return (range, direction, entries) -> range.within(bounds).isEmpty()
                ? new Scan<>(List.of(), null)
                : scan(range.within(bounds), direction, entries);
    }

    /** Its rows within these ranges alone, which must not overlap. A read goes on from one to the next until it has enough rows. */
    default RowSource<R> withinAny(Collection<Range> parts) {
        return (range, direction, entries) -> {
            List<Range> left = parts.stream()
                    .map(range::within)
                    .filter(part -> !part.isEmpty())
                    .sorted(direction.of(Comparator.comparing(Range::from)))
                    .toList();
            List<R> rows = new ArrayList<>();
            for (Range part : left) {
                Scan<R> scan = scan(part, direction, entries - rows.size());
                rows.addAll(scan.rows());
                if (scan.stoppedAt() != null) {
                    return new Scan<>(rows, scan.stoppedAt());
                }
            }
            return new Scan<>(rows, null);
        };
    }

    /** The rows of two sources that share no key. A read goes as far as both have come. */
    static <R extends Row> RowSource<R> interleave(RowSource<R> one, RowSource<R> other) {
        return (range, direction, entries) -> {
            Scan<R> first = one.scan(range, direction, entries);
            RowKey firstEnd = first.stoppedAt();
            Range covered = firstEnd == null ? range : range.upTo(firstEnd, direction);
            Scan<R> second = other.scan(covered, direction, entries);
            RowKey secondEnd = second.stoppedAt();
            Range ofBoth = secondEnd == null ? covered : covered.upTo(secondEnd, direction);
            List<R> rows = Stream.concat(first.rows().stream(), second.rows().stream())
                    .filter(row -> ofBoth.contains(row.key()))
                    .sorted(direction.of(Comparator.comparing(Row::key)))
                    .limit(entries)
                    .toList();
            return rows.size() == entries
                    ? Scan.of(rows, entries)
                    : new Scan<>(rows, secondEnd == null ? firstEnd : secondEnd);
        };
    }

    /** Passes every row of the range, a bounded number at a time. */
    default void forEach(Range range, int entriesAtOnce, Consumer<List<R>> action) {
        for (RangeScan<R> pass = new RangeScan<>(this, range, Direction.ASCENDING); pass.hasMore(); ) {
            action.accept(pass.read(entriesAtOnce));
        }
    }
}
