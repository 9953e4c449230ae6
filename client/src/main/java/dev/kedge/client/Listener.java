package dev.kedge.client;

import java.util.List;

/**
 * Keeps a copy of a list in step. Store each call's position together with its change, in one transaction of your own:
 * following from that position then misses nothing and repeats nothing.
 */
public interface Listener<T extends Row> extends OutageListener {
    /** Append these rows, of which there is at least one. */
    void add(List<T> rows, String position);

    /** Drop the rows whose {@link Row#slot} is above this one, which may be all of them or none. */
    void dropAbove(long slot, String position);

    /** The copy now equals the list as of this block. Storing this position too only saves work. */
    default void caughtUp(BlockReference block, String position) {}
}
