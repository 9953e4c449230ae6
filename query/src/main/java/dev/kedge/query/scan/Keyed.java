package dev.kedge.query.scan;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Any value as a row. */
public record Keyed<T>(RowKey key, T value) implements Row {
    /** For a list that is in memory already. Its keys are its places in the list, and no facts of the chain. */
    public static <T> RowSource<Keyed<T>> source(List<T> values) {
        return (range, direction, entries) -> {
            List<Keyed<T>> rows = IntStream.range(0, values.size())
                    .map(i -> direction == Direction.ASCENDING ? i : values.size() - 1 - i)
                    .filter(i -> range.contains(new RowKey(i, 0)))
                    .limit(entries)
                    .mapToObj(i -> new Keyed<>(new RowKey(i, 0), values.get(i)))
                    .toList();
            return new RowSource.Scan<>(
                    rows, rows.size() < entries ? null : rows.get(entries - 1).key());
        };
    }

    /** For rows that are in memory already, in any order. They keep their own keys. */
    public static <T> RowSource<Keyed<T>> byOwnKeys(List<Keyed<T>> all) {
        return (range, direction, entries) -> {
            List<Keyed<T>> rows = all.stream()
                    .filter(row -> range.contains(row.key))
                    .sorted(direction.of(Comparator.<Keyed<T>, RowKey>comparing(Keyed::key)))
                    .limit(entries)
                    .toList();
            return new RowSource.Scan<>(
                    rows, rows.size() < entries ? null : rows.get(entries - 1).key());
        };
    }
}
