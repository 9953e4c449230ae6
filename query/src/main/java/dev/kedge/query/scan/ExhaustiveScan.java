package dev.kedge.query.scan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Reads a source with no scan budget, for callers that take an empty page for the end. The request's time limit is then
 * the only bound.
 */
public final class ExhaustiveScan {
    private static final int MAX_ROWS = 10_000;

    private ExhaustiveScan() {}

    /** The first rows of the range; fewer only if it has no more. */
    public static <R extends Row> List<R> rows(RowSource<R> source, Range range, Direction direction, int count) {
        return read(source, range, direction, count, rows -> rows.size() >= count).stream()
                .limit(count)
                .toList();
    }

    /** All rows of the first transactions that have any, by transaction. Where they have many, it gives fewer transactions. */
    public static <R extends Row> List<List<R>> transactions(
            RowSource<R> source, Range range, Direction direction, int count) {
        // A row of one transaction more shows that the last one is whole.
        Predicate<List<R>> enough = rows -> byTransaction(rows).size() > (rows.size() > MAX_ROWS ? 1 : count);
        List<R> rows = read(source, range, direction, count + 1, enough);
        Collection<List<R>> found = byTransaction(rows);
        return found.stream()
                .limit(enough.test(rows) ? Math.min(count, found.size() - 1) : count)
                .toList();
    }

    private static <R extends Row> List<R> read(
            RowSource<R> source, Range range, Direction direction, int atFirst, Predicate<List<R>> enough) {
        List<R> rows = new ArrayList<>();
        RangeScan<R> pass = new RangeScan<>(source, range, direction);
        for (int entries = Math.min(RangeScan.LARGEST_READ, atFirst);
                pass.hasMore() && !enough.test(rows);
                entries = Math.min(RangeScan.LARGEST_READ, entries * 4)) {
            rows.addAll(pass.read(entries));
        }
        return rows;
    }

    private static <R extends Row> Collection<List<R>> byTransaction(List<R> rows) {
        return rows.stream()
                .collect(Collectors.groupingBy(row -> row.key().position(), LinkedHashMap::new, Collectors.toList()))
                .values();
    }
}
