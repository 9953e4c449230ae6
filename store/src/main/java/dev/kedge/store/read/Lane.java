package dev.kedge.store.read;

import dev.kedge.query.scan.Range;

/** The rows of one key in an index, within a range. */
public record Lane(LaneReader reader, long key, long secondKey, Range range) {

    public Lane within(Range other) {
        return new Lane(reader, key, secondKey, range.within(other));
    }
}
