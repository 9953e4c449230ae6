package dev.kedge.store.read;

import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.RowKey;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Some lanes of one index, in each of which rows are in the order of a value, and then of their places on the chain. */
public interface SortedLanes<R> {
    /**
     * Where a reader stands in one lane. The rows right there are behind it.
     *
     * @param value as a cursor holds it. Null is after every other.
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record After(int lane, byte @Nullable [] value, RowKey place) {}

    int count();

    /** The next rows of each of these lanes, in their order. The two directions need not agree. */
    Supplier<List<List<R>>> next(Snapshot snapshot, List<After> lanes, Direction byValue, Direction byPlace, int rows);
}
