package dev.kedge.store.packed;

import static java.util.Objects.requireNonNull;

import dev.kedge.query.scan.Direction;
import dev.kedge.store.sql.Pipeline;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@link Tree}s. It keeps the leaves that it has fetched, so it must not outlive a change to their entries. */
public final class Leaves {
    /** So many entries are fetched as two leaves, in case the few that are needed lie on both sides of a bound. */
    public static final int FEW = 16;

    private static final int MOST_KEPT = 1_000;
    private static final int MOST_LEAVES_TO_A_STRETCH = 256;

    /** A guess, by which the first statement asks for enough leaves. */
    private static final int ENTRIES_TO_A_LEAF = 32;

    private static final int ENTRIES_AT_ONCE = 8_192;

    private final Pipeline database;
    private final Map<String, KnownLeaves> kept = new HashMap<>();

    private long entriesRead;

    public Leaves(Pipeline database) {
        this.database = database;
    }

    public static Leaves on(Connection connection) {
        return new Leaves(Pipeline.of(connection));
    }

    public Pipeline database() {
        return database;
    }

    /** How many entries its readers have been given. Those that were passed over within a leaf do not count. */
    public long entriesRead() {
        return entriesRead;
    }

    /** Counts entries that a reader has picked out of whole leaves. */
    public List<byte[]> counted(List<byte[]> entries) {
        entriesRead += entries.size();
        return entries;
    }

    /** The first entries of a stretch, from one end; fewer only if it has no more. */
    public List<byte[]> first(Tree tree, Stretch stretch, Direction direction, int entries) {
        return first(tree, List.of(stretch), direction, entries).get().get(0);
    }

    /** The same for each of several stretches, in their order. Its first statement can travel with others. */
    public Supplier<List<List<byte[]>>> first(Tree tree, List<Stretch> stretches, Direction direction, int entries) {
        List<Reading> all = stretches.stream()
                .map(stretch -> new Reading(stretch, direction, entries))
                .toList();
        int leaves = leavesFor(entries);
        List<Reading> open = readOn(all, keptOf(tree));
        Supplier<List<Leaf>> fetched = fetch(tree, open, leaves);
        return () -> {
            List<Reading> left = open;
            for (int more = leaves; !left.isEmpty(); ) {
                more = Math.min(MOST_LEAVES_TO_A_STRETCH, 2 * more);
                List<Leaf> next = KnownLeaves.orTheEmptyLeaf(
                        database, tree, (left == open ? fetched : fetch(tree, left, more)).get());
                left = readOn(left, startingEach(tree, left, next));
                keptOf(tree).add(next);
            }
            return all.stream().map(reading -> counted(reading.found)).toList();
        };
    }

    /** Fetches what {@link #first} would start with, in the next round trip that is made for something else. */
    public void expect(Tree tree, List<Stretch> stretches, Direction direction, int entries) {
        List<Reading> all = stretches.stream()
                .map(stretch -> new Reading(stretch, direction, entries))
                .toList();
        List<Stretch> left =
                readOn(all, keptOf(tree)).stream().map(reading -> reading.left).toList();
        if (!left.isEmpty()) {
            keep(tree, new LeafStatements(tree).first(left, direction, leavesFor(entries)));
        }
    }

    /** The same for what {@link #forEachPart} would start with. */
    public void expectAll(Tree tree, Stretch stretch) {
        expect(tree, List.of(stretch), Direction.ASCENDING, ENTRIES_AT_ONCE);
    }

    /** The same for the leaves from a place that only the database knows yet. A wrong place costs a trip, and changes no answer. */
    public void expectFrom(Tree tree, Sql place, int leaves) {
        keep(tree, new LeafStatements(tree).from(place, leaves));
    }

    /** The same for stretches whose two ends a query gives. */
    public void expectIn(Tree tree, Sql stretches, Direction direction, int entries) {
        keep(tree, new LeafStatements(tree).in(stretches, direction, leavesFor(entries)));
    }

    /** The same for what {@link #forEach} would start with. */
    public void expectEach(Tree tree, List<Stretch> stretches) {
        if (!stretches.isEmpty()) {
            expect(tree, stretches, Direction.ASCENDING, shareOf(stretches.size()));
        }
    }

    /** Passes all the entries of a stretch in their order, a bounded number at a time. The tree may be changed behind them. */
    public void forEachPart(Tree tree, Stretch stretch, Consumer<List<byte[]>> action) {
        for (Stretch left = stretch; ; ) {
            List<byte[]> part = first(tree, left, Direction.ASCENDING, ENTRIES_AT_ONCE);
            if (!part.isEmpty()) {
                action.accept(part);
            }
            if (part.size() < ENTRIES_AT_ONCE) {
                return;
            }
            left = left.past(part.get(part.size() - 1), Direction.ASCENDING);
        }
    }

    /** Passes all the entries of several stretches, each with the place of its stretch in the list. */
    public void forEach(Tree tree, List<Stretch> stretches, ObjIntConsumer<byte[]> action) {
        Map<Integer, Stretch> open = new LinkedHashMap<>();
        stretches.forEach(stretch -> open.put(open.size(), stretch));
        while (!open.isEmpty()) {
            int share = shareOf(open.size());
            Iterator<List<byte[]>> found = first(tree, List.copyOf(open.values()), Direction.ASCENDING, share)
                    .get()
                    .iterator();
            for (int place : List.copyOf(open.keySet())) {
                List<byte[]> part = found.next();
                part.forEach(entry -> action.accept(entry, place));
                open.computeIfPresent(
                        place,
                        (same, left) ->
                                part.size() < share ? null : left.past(part.get(share - 1), Direction.ASCENDING));
            }
        }
    }

    /** The entry that starts with each of these fields, in their order; null where there is none. No two entries may start so. */
    public List<byte @Nullable []> find(Tree tree, List<byte[]> keys) {
        KnownLeaves leaves = keptOf(tree)
                .fetchCovering(database, tree, keys.stream().sorted(Tree.ORDER).toList());
        List<byte @Nullable []> found = new ArrayList<>(keys.size());
        for (byte[] key : keys) {
            List<byte[]> match = counted(
                    requireNonNull(leaves.covering(key)).first(Stretch.startingWith(key), Direction.ASCENDING, 1));
            found.add(match.isEmpty() ? null : match.get(0));
        }
        return found;
    }

    /** Picks the positions with which an entry starts. */
    public Set<Long> positionsAmong(Tree tree, Collection<Long> positions) {
        List<Stretch> each = positions.stream()
                .map(position ->
                        Stretch.startingWith(Fields.of().position(position).done()))
                .toList();
        return first(tree, each, Direction.ASCENDING, 1).get().stream()
                .flatMap(List::stream)
                .map(entry -> new FieldReader(entry).position())
                .collect(Collectors.toSet());
    }

    /** The entries of a stretch that lie in its first or its last leaf, in their order. */
    public List<List<byte[]>> atEnds(Tree tree, List<Stretch> stretches) {
        List<byte[]> ends = stretches.stream()
                .flatMap(stretch -> Stream.of(stretch.from(), stretch.before()))
                .sorted(Tree.ORDER)
                .toList();
        KnownLeaves leaves = keptOf(tree).fetchCovering(database, tree, ends);
        return stretches.stream()
                .map(stretch -> Stream.of(stretch.from(), stretch.before())
                        .map(end -> requireNonNull(leaves.covering(end)))
                        .distinct()
                        .flatMap(leaf -> leaf.first(stretch, Direction.ASCENDING, Integer.MAX_VALUE).stream())
                        .toList())
                .toList();
    }

    private static int shareOf(int stretches) {
        return Math.max(2 * ENTRIES_TO_A_LEAF, ENTRIES_AT_ONCE / stretches);
    }

    private static int leavesFor(int entries) {
        return Math.min(MOST_LEAVES_TO_A_STRETCH, 1 + (entries + ENTRIES_TO_A_LEAF / 2) / ENTRIES_TO_A_LEAF);
    }

    private void keep(Tree tree, Sql leaves) {
        var unused = database.later(leaves, row -> keptOf(tree).add(List.of(Leaf.of(row))));
    }

    private KnownLeaves keptOf(Tree tree) {
        return kept.compute(
                tree.table(),
                (table, leaves) -> leaves == null || leaves.inOrder().size() > MOST_KEPT ? new KnownLeaves() : leaves);
    }

    private Supplier<List<Leaf>> fetch(Tree tree, List<Reading> open, int leaves) {
        if (open.isEmpty()) {
            return List::of;
        }
        List<Stretch> left = open.stream().map(reading -> reading.left).toList();
        return database.later(new LeafStatements(tree).first(left, open.get(0).direction, leaves), Leaf::of);
    }

    /** Where a leaf is missing, a reader would otherwise fetch the next one for ever. */
    private static KnownLeaves startingEach(Tree tree, List<Reading> readings, List<Leaf> fetched) {
        KnownLeaves leaves = new KnownLeaves().add(fetched);
        if (readings.stream().anyMatch(reading -> leaves.atStartOf(reading.left, reading.direction) == null)) {
            throw tree.lacksALeaf();
        }
        return leaves;
    }

    /** Returns those that need other leaves. */
    private static List<Reading> readOn(List<Reading> readings, KnownLeaves leaves) {
        List<Reading> open = new ArrayList<>();
        for (Reading reading : readings) {
            if (!reading.finishesIn(leaves)) {
                open.add(reading);
            }
        }
        return open;
    }

    private static final class Reading {
        private final Direction direction;
        private final int wanted;
        private final List<byte[]> found = new ArrayList<>();
        private Stretch left;

        Reading(Stretch stretch, Direction direction, int wanted) {
            left = stretch;
            this.direction = direction;
            this.wanted = wanted;
        }

        boolean finishesIn(KnownLeaves leaves) {
            while (found.size() < wanted && !left.isEmpty()) {
                Leaf leaf = leaves.atStartOf(left, direction);
                if (leaf == null) {
                    return false;
                }
                found.addAll(leaf.first(left, direction, wanted - found.size()));
                left = leaf.leftOf(left, direction);
            }
            return true;
        }
    }
}
