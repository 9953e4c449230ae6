package dev.kedge.store.outputs;

import dev.kedge.cardano.Point;
import java.util.ArrayList;
import java.util.List;

/**
 * Files a spent output so that those alive at a past slot are found without reading the others.
 *
 * <p>Its level is the highest bit in which its creating and its spending slot differ. Both then lie in one aligned
 * window of 2^level slots, on either side of the middle. So of each level, only the outputs created in the window around
 * the wanted slot can have been alive at it: one index range per level.
 */
public final class Lifetime {
    /** The {@link #node} of what has not ended. */
    public static final long CURRENT = 0;

    private Lifetime() {}

    public static int level(long createdSlot, long spentSlot) {
        return Long.SIZE - Long.numberOfLeadingZeros(fromZero(createdSlot) ^ fromZero(spentSlot));
    }

    /** The first slot of the level's window around this slot. */
    public static long windowStart(int level, long slot) {
        return (fromZero(slot) >>> level << level) + Point.GENESIS_SLOT;
    }

    /** The middle of its window, which names the level and the window in one number. It must end in a later slot than it began. */
    public static long node(long createdSlot, long spentSlot) {
        return middle(level(createdSlot, spentSlot), spentSlot);
    }

    /** The nodes of all that can have been alive at a slot, on a chain that ends at the tip's. */
    public static List<Long> nodesAt(long slot, long tipSlot) {
        List<Long> nodes = new ArrayList<>(List.of(CURRENT));
        for (int level = slot < tipSlot ? level(Point.GENESIS_SLOT, tipSlot) : 0; level > 0; level--) {
            if (middle(level, slot) <= fromZero(tipSlot)) {
                nodes.add(middle(level, slot));
            }
        }
        return nodes;
    }

    /** What has ended by a slot has no higher node than this. */
    public static long lastNodeBy(long slot) {
        return fromZero(slot);
    }

    private static long middle(int level, long slot) {
        return fromZero(windowStart(level, slot)) + (1L << (level - 1));
    }

    private static long fromZero(long slot) {
        return slot - Point.GENESIS_SLOT;
    }
}
