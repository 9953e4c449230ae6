package dev.kedge.api.lanes;

import dev.kedge.api.paging.Range;

/** The rows of one key in an index, within a range. */
public record Lane(LaneReader reader, long key, long secondKey, Range range) {

    Lane within(Range other) {
        return new Lane(reader, key, secondKey, range.within(other));
    }
}
