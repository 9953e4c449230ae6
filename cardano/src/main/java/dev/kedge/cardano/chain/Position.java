package dev.kedge.cardano.chain;

/**
 * A transaction's key: its slot and its index in the block as one number. Chain order is key order, a time range is a
 * key range, and every instance computes the same key.
 */
public final class Position {
    private static final int INDEX_BITS = 20;

    public static final int MAX_INDEX = (1 << INDEX_BITS) - 1;
    public static final long MAX_SLOT = (1L << (Long.SIZE - 2 - INDEX_BITS)) - 1;

    private Position() {}

    public static long of(long slot, int index) {
        return (slot << INDEX_BITS) + index;
    }

    public static long firstOf(long slot) {
        return of(slot, 0);
    }

    public static long lastOf(long slot) {
        return of(slot, MAX_INDEX);
    }

    public static long slot(long position) {
        return position >> INDEX_BITS;
    }

    public static int index(long position) {
        return (int) (position & MAX_INDEX);
    }
}
