package dev.kedge.query.scan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Merges lanes of type L, whose entries of type E are in any one order. Like {@link Merge}, it takes a small share from every lane, and
 * then more from those that could still be among the first.
 */
public interface OrderedMerge<L, E> {
    /** An entry of the lane with this number. */
    record Found<E>(int lane, E entry) {}

    Comparator<E> order();

    /** The next entries of each lane, at most this many of each. */
    List<Found<E>> fetch(List<L> lanes, int share);

    /** What is left of a lane after one of its entries. */
    L past(L lane, E entry);

    /** Chooses between two entries that are equal in the order. */
    default E either(E one, E other) {
        return one;
    }

    /** The first entries, each once; fewer only if there are no more. */
    default List<E> first(List<L> lanes, int entries) {
        Comparator<E> order = order();
        NavigableMap<E, E> first = new TreeMap<>(order);
        List<L> open = lanes;
        for (int share = 1; !open.isEmpty(); ) {
            share = Math.min(entries, Math.max(2 * share, 2 * entries / open.size()));
            Map<Integer, List<E>> byLane = new HashMap<>();
            for (Found<E> found : fetch(open, share)) {
                byLane.computeIfAbsent(found.lane, lane -> new ArrayList<>()).add(found.entry);
                first.merge(found.entry, found.entry, this::either);
            }
            while (first.size() > entries) {
                first.pollLastEntry();
            }
            List<L> unfinished = new ArrayList<>();
            for (Map.Entry<Integer, List<E>> lane : byLane.entrySet()) {
                E last = Collections.max(lane.getValue(), order);
                if (lane.getValue().size() == share
                        && (first.size() < entries || order.compare(last, first.lastKey()) < 0)) {
                    unfinished.add(past(open.get(lane.getKey()), last));
                }
            }
            open = unfinished;
        }
        return List.copyOf(first.values());
    }
}
