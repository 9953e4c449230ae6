package dev.kedge.schema;

import dev.kedge.cardano.Point;

/**
 * Files a spent output so that those alive at a past slot are found without reading the others.
 *
 * <p>Its level is the highest bit in which its creating and its spending slot differ. Both then lie in one aligned
 * window of 2^level slots, on either side of the middle. So of each level, only the outputs created in the window around
 * the wanted slot can have been alive at it: one index range per level.
 */
public final class Lifetime {
    private Lifetime() {}

    public static int level(long createdSlot, long spentSlot) {
        return Long.SIZE - Long.numberOfLeadingZeros(fromZero(createdSlot) ^ fromZero(spentSlot));
    }

    /** The first slot of the level's window around this slot. */
    public static long windowStart(int level, long slot) {
        return (fromZero(slot) >>> level << level) + Point.GENESIS_SLOT;
    }

    private static long fromZero(long slot) {
        return slot - Point.GENESIS_SLOT;
    }
}
