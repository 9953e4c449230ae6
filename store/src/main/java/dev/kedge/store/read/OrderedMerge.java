package dev.kedge.store.read;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Merges lanes of type L, each a stretch of an index, whose entries of type E are in any one order.
 *
 * <p>It first takes a small share from every lane, and then more from those alone that could still be among the first
 * entries. So its work follows the entries asked for and the number of lanes, however long any lane is.
 */
public interface OrderedMerge<L, E> {
    Comparator<E> order();

    /** Lanes that give the very same object here are read together. */
    Object treeOf(L lane);

    /** The first {@code share} entries of each of these lanes of one tree, in the order of the lanes. */
    Supplier<List<List<E>>> read(List<L> lanes, int share);

    /** What is left of a lane after one of its entries. It need not reach beyond {@code last}, if that is given. */
    L past(L lane, E entry, @Nullable E last);

    /** Makes one entry of two that are equal in the order. */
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
            List<Map.Entry<L, List<E>>> read = readAll(open, share);
            read.forEach(lane -> lane.getValue().forEach(entry -> first.merge(entry, entry, this::either)));
            while (first.size() > entries) {
                first.pollLastEntry();
            }
            E last = first.size() == entries ? first.lastKey() : null;
            open = new ArrayList<>();
            for (Map.Entry<L, List<E>> lane : read) {
                E furthest = lane.getValue().size() == share ? Collections.max(lane.getValue(), order) : null;
                if (furthest != null && (last == null || order.compare(furthest, last) < 0)) {
                    open.add(past(lane.getKey(), furthest, last));
                }
            }
        }
        return List.copyOf(first.values());
    }

    /** Every tree is asked before any is waited for. They keep the order of their first lanes, so that the same request prepares the same statement. */
    private List<Map.Entry<L, List<E>>> readAll(List<L> lanes, int share) {
        IdentityHashMap<Object, List<L>> byTree = new IdentityHashMap<>();
        List<List<L>> trees = new ArrayList<>();
        for (L lane : lanes) {
            List<L> ofTree = byTree.computeIfAbsent(treeOf(lane), tree -> new ArrayList<>());
            if (ofTree.isEmpty()) {
                trees.add(ofTree);
            }
            ofTree.add(lane);
        }
        List<Supplier<List<List<E>>>> asked =
                trees.stream().map(ofTree -> read(ofTree, share)).toList();
        List<Map.Entry<L, List<E>>> read = new ArrayList<>();
        for (int tree = 0; tree < trees.size(); tree++) {
            Iterator<List<E>> found = asked.get(tree).get().iterator();
            trees.get(tree).forEach(lane -> read.add(Map.entry(lane, found.next())));
        }
        return read;
    }
}
