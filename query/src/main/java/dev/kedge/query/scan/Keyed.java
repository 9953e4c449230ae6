package dev.kedge.query.scan;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Any value as a row. */
public record Keyed<T>(RowKey key, T value) implements Row {
    /** Pages a list that is in memory. Each key is a place in the list, and no fact of the chain. */
    public static <T> RowSource<Keyed<T>> source(List<T> values) {
        return byOwnKeys(IntStream.range(0, values.size())
                .mapToObj(i -> new Keyed<>(new RowKey(i, 0), values.get(i)))
                .toList());
    }

    /** Pages rows that are in memory, in any order. They keep their own keys. */
    public static <T> RowSource<Keyed<T>> byOwnKeys(List<Keyed<T>> all) {
        return (range, direction, entries) -> {
            List<Keyed<T>> rows = all.stream()
                    .filter(row -> range.contains(row.key))
                    .sorted(direction.of(Comparator.<Keyed<T>, RowKey>comparing(Keyed::key)))
                    .limit(entries)
                    .toList();
            return RowSource.Scan.of(rows, entries);
        };
    }
}
