package dev.kedge.store.read;

import dev.kedge.query.scan.Direction;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.SortedEntries;
import dev.kedge.store.packed.Tree;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a {@link Tree} that have one of some prefixes, then a value, and then a place.
 *
 * @param field writes a cursor's value as the entries have it
 */
public record PackedSortedLanes<R>(
        Tree tree, List<byte[]> prefixes, Function<byte @Nullable [], byte[]> field, Function<byte[], R> row)
        implements SortedLanes<R> {
    @Override
    public int count() {
        return prefixes.size();
    }

    @Override
    public Supplier<List<List<R>>> next(
            Snapshot snapshot, List<After> lanes, Direction byValue, Direction byPlace, int rows) {
        List<SortedEntries.Start> starts = lanes.stream()
                .map(after -> new SortedEntries.Start(
                        prefixes.get(after.lane()),
                        field.apply(after.value()),
                        Fields.of().place(after.place()).done(),
                        false))
                .toList();
        Supplier<List<List<byte[]>>> found =
                new SortedEntries(snapshot.leaves(), tree, byValue, byPlace).next(starts, rows);
        return () -> Lists.eachWith(lanes, found.get(), (lane, entry) -> row.apply(entry));
    }
}
