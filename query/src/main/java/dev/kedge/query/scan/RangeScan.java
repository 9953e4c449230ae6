package dev.kedge.query.scan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over a range of a source, a read at a time. */
public final class RangeScan<R> {
    /** Reads that find too few rows grow fourfold, up to this many entries. */
    public static final int LARGEST_READ = 5_000;

    private final RowSource<R> source;
    private final Direction direction;
    private Range left;
    private @Nullable RowKey stoppedAt;
    private boolean ended;
    private long entriesRead;

    public RangeScan(RowSource<R> source, Range range, Direction direction) {
        this.source = source;
        this.left = range;
        this.direction = direction;
    }

    public boolean hasMore() {
        return !ended;
    }

    /** The rows among the next entries. */
    public List<R> read(int entries) {
        RowSource.Scan<R> scan = source.scan(left, direction, entries);
        stoppedAt = scan.stoppedAt();
        ended = stoppedAt == null;
        entriesRead += entries - scan.spared();
        left = stoppedAt == null ? left : left.past(stoppedAt, direction);
        return scan.rows();
    }

    /** The read that reaches the end counts in full. */
    public long entriesRead() {
        return entriesRead;
    }

    /** The last entry read; null at the end. */
    @Nullable
    public RowKey stoppedAt() {
        return stoppedAt;
    }
}
