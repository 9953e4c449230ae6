package dev.kedge.api.work;

/**
 * What PostgreSQL counted in Kedge's tables and B-trees, and what Kedge took out of packed rows.
 *
 * @param scans of any of them. Each statement that reads one makes at least one scan, so these bound the statements too.
 * @param entries of the packed trees, which have about a hundred to a row
 * @param snapshots in how many the request was answered
 */
record Work(long rows, long buffers, long scans, long entries, long snapshots) {
    Work minus(Work earlier) {
        return new Work(
                rows - earlier.rows,
                buffers - earlier.buffers,
                scans - earlier.scans,
                entries - earlier.entries,
                snapshots - earlier.snapshots);
    }

    /**
     * A streamed answer takes a new snapshot after a stretch of time and repeats its look-ups, so a slow machine adds work. Half of the
     * work is the most that this excuses, however many snapshots there were. That is enough even if every read takes a new snapshot.
     */
    Work withoutRepeatsBeyond(Work other) {
        return snapshots <= other.snapshots
                ? this
                : new Work(rows / 2, buffers / 2, scans / 2, entries / 2, other.snapshots);
    }

    /** Twice as much is allowed: larger B-trees are deeper, and rows fall differently into leaves, tallies and levels. An entry counts as a row, since one output is either. */
    boolean grewFrom(Work small) {
        return rows > 2 * small.rows + 10
                || buffers > 2 * small.buffers + 30
                || scans > 2 * small.scans + 5
                || rows + entries > 2 * (small.rows + small.entries) + 10;
    }
}
