package dev.kedge.store.history;

import dev.kedge.cardano.chain.Position;

/**
 * The format of a row of history_run: some consecutive transactions of one key, oldest first. Each entry has its relation
 * bits lowest. Above them a near entry has how far its position lies before the run's last one. A far entry is negative,
 * and has its index in its block, and above that how many slots it lies before. The database's functions history_entry and
 * history_position say the same.
 */
public final class HistoryRun {
    static final int RELATION_BITS = 29;
    private static final int FAR_INDEX_BITS = 9;

    public static final int ALL_RELATIONS = (1 << RELATION_BITS) - 1;

    /** A read unpacks a whole run, however little of it is wanted. */
    public static final int MAX_ENTRIES = 32;

    /** How many positions a near entry can lie before its run's last one. That is 16,384 slots. */
    private static final long NEAR = Long.MAX_VALUE >> RELATION_BITS;

    /** How many slots a far entry can lie before it. That is a little over a year. */
    private static final long FAR = NEAR >> FAR_INDEX_BITS;

    private HistoryRun() {}

    /** The last position of any run that can hold this one. */
    public static long reach(long position) {
        return Position.index(position) < 1 << FAR_INDEX_BITS
                ? Position.lastOf(Math.min(Position.slot(position) + FAR, Position.MAX_SLOT))
                : position + NEAR;
    }

    public static long entry(long last, long position, int relations) {
        if (last - position <= NEAR) {
            return ((last - position) << RELATION_BITS) | relations;
        }
        long slotsBefore = Position.slot(last) - Position.slot(position);
        return Long.MIN_VALUE
                | (((slotsBefore << FAR_INDEX_BITS) | Position.index(position)) << RELATION_BITS)
                | relations;
    }
}
