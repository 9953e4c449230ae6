package dev.kedge.store.packed;

import dev.kedge.query.scan.Direction;
import dev.kedge.store.sql.Pipeline;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Some leaves of one {@link Tree}, found by what they cover. */
final class KnownLeaves {
    /** Of sorted entries, one in so many is looked up first. The leaves that those lead to often cover the rest. */
    private static final int SAMPLED = 16;

    private final NavigableMap<byte[], Leaf> byBound = new TreeMap<>(Tree.ORDER);

    KnownLeaves add(List<Leaf> leaves) {
        leaves.forEach(leaf -> byBound.put(leaf.bound(), leaf));
        return this;
    }

    /** Takes what a statement of {@link LeafStatements} gave. It gives no row for an empty tree, and also for one that has lost its last leaf. */
    static List<Leaf> orTheEmptyLeaf(Pipeline database, Tree tree, List<Leaf> fetched) {
        if (!fetched.isEmpty()) {
            return fetched;
        }
        if (!database.later(new LeafStatements(tree).anyBound(), row -> true)
                .get()
                .isEmpty()) {
            throw tree.lacksALeaf();
        }
        return List.of(Leaf.OF_EMPTY_TREE);
    }

    /** Adds the leaves that would hold these entries, which are sorted. */
    KnownLeaves fetchCovering(Pipeline database, Tree tree, List<byte[]> entries) {
        int step = 1;
        while (step * SAMPLED * SAMPLED <= entries.size()) {
            step *= SAMPLED;
        }
        for (; step > 0; step /= SAMPLED) {
            List<byte[]> wanted = new ArrayList<>();
            for (int at = 0; at < entries.size(); at += step) {
                if (covering(entries.get(at)) == null) {
                    wanted.add(entries.get(at));
                }
            }
            if (!wanted.isEmpty()) {
                add(orTheEmptyLeaf(
                        database,
                        tree,
                        database.later(new LeafStatements(tree).covering(wanted), Leaf::of)
                                .get()));
                if (wanted.stream().anyMatch(entry -> covering(entry) == null)) {
                    throw tree.lacksALeaf();
                }
            }
        }
        return this;
    }

    @Nullable
    Leaf covering(byte[] entry) {
        Map.Entry<byte[], Leaf> next = byBound.higherEntry(entry);
        return next != null && next.getValue().covers(entry) ? next.getValue() : null;
    }

    /** The leaf at which a reader of this stretch starts. */
    @Nullable
    Leaf atStartOf(Stretch stretch, Direction direction) {
        if (direction == Direction.ASCENDING) {
            return covering(stretch.from());
        }
        Map.Entry<byte[], Leaf> next = byBound.ceilingEntry(stretch.before());
        return next != null && Tree.ORDER.compare(next.getValue().low(), stretch.before()) < 0 ? next.getValue() : null;
    }

    Collection<Leaf> inOrder() {
        return byBound.values();
    }
}
