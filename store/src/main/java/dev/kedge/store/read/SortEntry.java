package dev.kedge.store.read;

import dev.kedge.query.list.SortedSource;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An entry of a {@link SortIndex} that only points to its row.
 *
 * @param value as a cursor holds it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SortEntry(RowKey key, byte @Nullable [] value) implements Row {
    /** Makes an index of such entries. The function loads the rows of some, in their order, and may drop any. */
    public static <R extends Row> SortedSource<R> index(
            Snapshot snapshot, List<SortedLanes<SortEntry>> lanes, Function<List<SortEntry>, List<R>> rows) {
        return new SortIndex<>(snapshot, lanes, List.of(), SortEntry::value, new byte[0], rows);
    }
}
