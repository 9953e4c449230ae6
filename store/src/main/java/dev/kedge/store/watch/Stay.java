package dev.kedge.store.watch;

/**
 * The time that a subject has spent on a list, by the list's versions and by the chain's slots. Both ends are at their largest value
 * while it is still there.
 */
public record Stay(Subject subject, int added, int removed, long sinceSlot, long untilSlot) {
    boolean isIn(int version) {
        return added <= version && version < removed;
    }

    boolean countsInSlot(long slot) {
        return sinceSlot < slot && slot <= untilSlot;
    }
}
