package dev.kedge.store.holdings;

import dev.kedge.store.batch.StoredOutput;
import org.jspecify.annotations.Nullable;

/** The oldest and the newest of some outputs. */
record OutputEnds(long oldestPosition, int oldestIndex, long newestPosition, int newestIndex) {
    static OutputEnds of(StoredOutput only) {
        return new OutputEnds(only.position(), only.index(), only.position(), only.index());
    }

    /** Null stands for no outputs. */
    static @Nullable OutputEnds ofBoth(@Nullable OutputEnds some, @Nullable OutputEnds others) {
        if (some == null || others == null) {
            return some == null ? others : some;
        }
        OutputEnds first = some.compareOldest(others) < 0 ? some : others;
        OutputEnds last = some.compareNewest(others) > 0 ? some : others;
        return new OutputEnds(first.oldestPosition, first.oldestIndex, last.newestPosition, last.newestIndex);
    }

    int compareOldest(OutputEnds other) {
        return oldestPosition == other.oldestPosition
                ? Integer.compare(oldestIndex, other.oldestIndex)
                : Long.compare(oldestPosition, other.oldestPosition);
    }

    int compareNewest(OutputEnds other) {
        return newestPosition == other.newestPosition
                ? Integer.compare(newestIndex, other.newestIndex)
                : Long.compare(newestPosition, other.newestPosition);
    }
}
