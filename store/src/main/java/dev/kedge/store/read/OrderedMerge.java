package dev.kedge.store.read;

import dev.kedge.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Merges lanes of type L, each a stretch of a B-tree, whose entries of type E are in any one order.
 *
 * <p>It first takes a small share from every lane, and then more from those alone that could still be among the first
 * entries. So its work follows the entries asked for and the number of lanes, however long any lane is.
 */
public interface OrderedMerge<L, E> {
    Snapshot snapshot();

    Comparator<E> order();

    /** Lanes that give the very same object here are read by one SELECT. */
    Object treeOf(L lane);

    /** Selects at most {@code share} entries of each of these lanes of one tree. Each row starts with its lane's number. */
    Sql select(int[] numbers, List<L> lanes, int share);

    E entry(ResultSet row) throws SQLException;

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
            int[] counts = new int[open.size()];
            Map<Integer, E> furthest = new LinkedHashMap<>();
            selectAll(open, share).forEach(snapshot().connection(), 0, row -> {
                E entry = entry(row);
                counts[row.getInt(1)]++;
                furthest.merge(row.getInt(1), entry, BinaryOperator.maxBy(order));
                first.merge(entry, entry, this::either);
            });
            while (first.size() > entries) {
                first.pollLastEntry();
            }
            E last = first.size() == entries ? first.lastKey() : null;
            List<L> unfinished = new ArrayList<>();
            for (Map.Entry<Integer, E> lane : furthest.entrySet()) {
                if (counts[lane.getKey()] == share && (last == null || order.compare(lane.getValue(), last) < 0)) {
                    unfinished.add(past(open.get(lane.getKey()), lane.getValue(), last));
                }
            }
            open = unfinished;
        }
        return List.copyOf(first.values());
    }

    /** The trees keep the order of their first lanes, so that the same request prepares the same statement. */
    private Sql selectAll(List<L> lanes, int share) {
        IdentityHashMap<Object, List<Integer>> byTree = new IdentityHashMap<>();
        for (int number = 0; number < lanes.size(); number++) {
            byTree.computeIfAbsent(treeOf(lanes.get(number)), tree -> new ArrayList<>())
                    .add(number);
        }
        return byTree.values().stream()
                .sorted(Comparator.comparing(numbers -> numbers.get(0)))
                .map(numbers -> select(
                        numbers.stream().mapToInt(Integer::intValue).toArray(),
                        numbers.stream().map(lanes::get).toList(),
                        share))
                .reduce((one, other) -> one.then(" UNION ALL ", other))
                .orElseThrow();
    }
}
