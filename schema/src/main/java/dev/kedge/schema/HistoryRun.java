package dev.kedge.schema;

/**
 * The format of a row of history_run: some consecutive transactions of one key, oldest first. Each entry holds how far its
 * position lies before the run's last one, and below that its relation bits.
 */
public final class HistoryRun {
    public static final int RELATION_BITS = 29;
    public static final int ALL_RELATIONS = (1 << RELATION_BITS) - 1;

    /** A read unpacks a whole run, however little of it is wanted. */
    public static final int MAX_ENTRIES = 32;

    /** Between its first and its last position: 16,384 slots. */
    public static final long MAX_SPAN = Long.MAX_VALUE >> RELATION_BITS;

    private HistoryRun() {}

    public static long entry(long beforeLast, int relations) {
        return (beforeLast << RELATION_BITS) | relations;
    }
}
