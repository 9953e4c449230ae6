package dev.kedge.api.paging;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over a range of a source, a read at a time. */
final class Scanning<R> {
    private final Source<R> source;
    private final Direction direction;
    private Range left;
    private @Nullable RowKey stoppedAt;
    private boolean ended;

    Scanning(Source<R> source, Range range, Direction direction) {
        this.source = source;
        this.left = range;
        this.direction = direction;
    }

    boolean hasMore() {
        return !ended;
    }

    /** The rows among the next entries. */
    List<R> read(int entries) {
        Source.Scan<R> scan = source.scan(left, direction, entries);
        stoppedAt = scan.stoppedAt();
        ended = stoppedAt == null;
        left = stoppedAt == null ? left : left.past(stoppedAt, direction);
        return scan.rows();
    }

    /** The last entry read; null at the end. */
    @Nullable
    RowKey stoppedAt() {
        return stoppedAt;
    }
}
