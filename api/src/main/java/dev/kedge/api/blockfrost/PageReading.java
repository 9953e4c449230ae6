package dev.kedge.api.blockfrost;

import dev.kedge.cardano.Hash;
import dev.kedge.query.cursor.Edge;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One try at one page of a walk. It tells the route where to start, and hears from it where the page ended and what it rests on. */
final class PageReading {
    final NumberedWalk.Progress earlier;

    private final List<LongSupplier> slots = new ArrayList<>();
    private @Nullable Edge end;

    PageReading(NumberedWalk.Progress earlier) {
        this.earlier = earlier;
    }

    void lastChangedAt(LongSupplier slot) {
        slots.add(slot);
    }

    /** For rows that stand at their place on the chain. */
    void endedAt(@Nullable Edge edge, long highestSlot) {
        end = edge;
        slots.add(() -> highestSlot);
    }

    /** For rows that have no place on the chain. Unless the route has said otherwise, any block may have changed them. */
    void endedAt(@Nullable Edge edge) {
        end = edge;
    }

    NumberedWalk.Delivered delivered(int number, boolean isShort, Hash digest) {
        return new NumberedWalk.Delivered(end, isShort, restsOn(number, isShort), digest);
    }

    /** What a page rests on can cost a query, and is not needed where nothing more of the list will be read. */
    private long restsOn(int number, boolean isShort) {
        if (earlier.endsBefore(number)) {
            return earlier.restsOn();
        }
        long until = earlier.until().slot();
        if (number == 1 && isShort) {
            return until;
        }
        return slots.stream().mapToLong(LongSupplier::getAsLong).max().orElse(until);
    }
}
