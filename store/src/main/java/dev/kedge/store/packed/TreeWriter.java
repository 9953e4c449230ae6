package dev.kedge.store.packed;

import dev.kedge.query.scan.Direction;
import dev.kedge.store.sql.Pipeline;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Changes a {@link Tree}'s entries, by fetching the leaves that they lie in and storing those again. */
record TreeWriter(Connection connection, Tree tree) {
    /** Each can lie in a leaf of its own. */
    private static final int CHANGES_AT_ONCE = 4_000;

    private static final int LEAVES_AT_ONCE = 256;

    /** Both lists are sorted. */
    void apply(List<byte[]> removed, List<byte[]> added) {
        Sorted out = new Sorted(removed);
        Sorted in = new Sorted(added);
        List<Leaf> small = new ArrayList<>();
        while (out.hasMore() || in.hasMore()) {
            LeafEdits edits = withChanges(fetchCovering(nextPlaces(out, in)), out, in);
            edits.send(connection);
            small.addAll(edits.shrunkToSmall());
        }
        joinToNext(small);
    }

    /** A leaf that is left empty goes to the next, if that changes too. */
    private LeafEdits withChanges(Collection<Leaf> leaves, Sorted out, Sorted in) {
        LeafEdits edits = new LeafEdits(tree);
        List<Leaf> neighbours = new ArrayList<>();
        for (Leaf leaf : leaves) {
            if (!neighbours.isEmpty()
                    && !Arrays.equals(neighbours.get(neighbours.size() - 1).bound(), leaf.low())) {
                edits.replace(neighbours, List.of());
                neighbours.clear();
            }
            neighbours.add(leaf);
            List<byte[]> entries = changed(leaf, out.takeBefore(leaf.bound()), in.takeBefore(leaf.bound()));
            if (!entries.isEmpty()) {
                edits.replace(neighbours, entries);
                neighbours.clear();
            }
        }
        edits.replace(neighbours, List.of());
        return edits;
    }

    void removeWhere(Stretch stretch, Predicate<byte[]> test) {
        for (Stretch left = stretch; !left.isEmpty(); ) {
            List<Leaf> leaves = new LeafStatements(tree)
                    .first(List.of(left), Direction.ASCENDING, LEAVES_AT_ONCE)
                    .fetch(connection, Leaf::of);
            if (leaves.isEmpty()) {
                return;
            }
            LeafEdits edits = without(leaves, stretch, test);
            edits.send(connection);
            joinToNext(edits.shrunkToSmall());
            left = left.notBefore(leaves.get(leaves.size() - 1).bound());
        }
    }

    /** Neighbours that lose entries are packed again together. */
    private LeafEdits without(List<Leaf> leaves, Stretch stretch, Predicate<byte[]> test) {
        LeafEdits edits = new LeafEdits(tree);
        List<Leaf> thinned = new ArrayList<>();
        List<byte[]> kept = new ArrayList<>();
        for (Leaf leaf : leaves) {
            List<byte[]> entries = EntryUnpacker.unpack(leaf.packed());
            if (entries.removeIf(entry -> stretch.contains(entry) && test.test(entry))) {
                thinned.add(leaf);
                kept.addAll(entries);
            } else {
                edits.replace(thinned, kept);
                thinned.clear();
                kept.clear();
            }
        }
        edits.replace(thinned, kept);
        return edits;
    }

    /** The first changes of both kinds, in their order, with none left out between them. */
    private static List<byte[]> nextPlaces(Sorted out, Sorted in) {
        return Stream.concat(out.peek(CHANGES_AT_ONCE).stream(), in.peek(CHANGES_AT_ONCE).stream())
                .sorted(Tree.ORDER)
                .limit(CHANGES_AT_ONCE)
                .toList();
    }

    private Collection<Leaf> fetchCovering(List<byte[]> places) {
        return new KnownLeaves()
                .fetchCovering(Pipeline.of(connection), tree, places)
                .inOrder();
    }

    List<byte[]> changed(Leaf leaf, List<byte[]> removed, List<byte[]> added) {
        List<byte[]> entries = new ArrayList<>(leaf.packed().length / 4 + added.size());
        int out = 0;
        int in = 0;
        for (EntryUnpacker stored = new EntryUnpacker(leaf.packed()); stored.next(); ) {
            byte[] entry = stored.entry();
            while (out < removed.size() && !startsWith(entry, removed.get(out)) && !stored.isBefore(removed.get(out))) {
                out++;
            }
            if (out < removed.size() && startsWith(entry, removed.get(out))) {
                continue;
            }
            while (in < added.size() && !stored.isBefore(added.get(in))) {
                tree.append(entries, added.get(in++));
            }
            tree.append(entries, entry);
        }
        added.subList(in, added.size()).forEach(entry -> tree.append(entries, entry));
        return entries;
    }

    /** It stores the next leaves again, which would be wasted on those that are about to change. */
    private void joinToNext(List<Leaf> small) {
        if (small.isEmpty()) {
            return;
        }
        Set<byte[]> bounds = new TreeSet<>(Tree.ORDER);
        small.forEach(leaf -> bounds.add(leaf.bound()));
        LeafEdits joined = new LeafEdits(tree);
        List<Leaf> neighbours = new ArrayList<>();
        List<byte[]> entries = new ArrayList<>();
        for (Leaf leaf : fetchCovering(small.stream()
                .flatMap(leaf -> Stream.of(leaf.low(), leaf.bound()))
                .toList())) {
            neighbours.add(leaf);
            entries.addAll(EntryUnpacker.unpack(leaf.packed()));
            if (!bounds.contains(leaf.bound())) {
                joined.replace(neighbours, entries);
                neighbours.clear();
                entries.clear();
            }
        }
        joined.send(connection);
    }

    private static boolean startsWith(byte[] entry, byte[] start) {
        return entry.length >= start.length && Arrays.equals(entry, 0, start.length, start, 0, start.length);
    }

    /** Sorted changes that are taken from the front. */
    static final class Sorted {
        private final List<byte[]> all;
        private int next;

        Sorted(List<byte[]> all) {
            this.all = all;
        }

        boolean hasMore() {
            return next < all.size();
        }

        List<byte[]> peek(int most) {
            return all.subList(next, Math.min(all.size(), next + most));
        }

        List<byte[]> takeBefore(byte[] bound) {
            int first = next;
            while (hasMore() && Tree.ORDER.compare(all.get(next), bound) < 0) {
                next++;
            }
            return all.subList(first, next);
        }
    }
}
