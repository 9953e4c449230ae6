package dev.kedge.store.packed;

import java.util.LinkedHashMap;
import dev.kedge.store.sql.Rows;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.ArrayList;
import java.util.Arrays;
/** Entries to take out of one {@link Tree}, and others to put in after that. They can come in any order. */
public final class TreeChanges implements Rows {
    private static final int PLACE_BITS = 24;
    private static final int SORTED_FIRST_BYTES = (Long.SIZE - PLACE_BITS) / Byte.SIZE;

    private final Tree tree;
    private List<byte[]> removed = new ArrayList<>();
    private List<byte[]> added = new ArrayList<>();
    private boolean isSorted = true;

    public TreeChanges(Tree tree) {
        this.tree = tree;
    }

    /** Makes empty changes for each of these trees, in their order. */
public static Map<Tree, TreeChanges> ofEach(List<Tree> trees) {
 Map<Tree, TreeChanges> changes = new LinkedHashMap<>();
 trees.forEach(tree -> changes.put(tree, new TreeChanges(tree)));
 return changes;
}

public Tree tree() { return tree; }

public void put(byte[] entry) {
        added.add(entry);
        isSorted = false;
    }

    /** It takes a whole entry, or as many of its first fields as tell it from every other. */
    public void remove(byte[] entry) {
        removed.add(entry);
        isSorted = false;
    }

    public int size() {
        return removed.size() + added.size();
    }

    /** Does all that needs no database. */
    public Rows ready() {
        if (!isSorted) {
            removed = sorted(removed);
            List<byte[]> merged = new ArrayList<>(added.size());
            sorted(added).forEach(entry -> tree.append(merged, entry));
            added = merged;
            isSorted = true;
        }
        return this;
    }

    /** Like {@link #ready}, but its entries wait among the {@link Drafts}. It must remove none. */
    public Rows asDraft() {
        ready();
        return Drafts.of(tree, added);
    }

    /** Leaves it empty, for more changes. */
    @Override
    public void send(Connection connection) {
        ready();
        new TreeWriter(connection, tree).apply(removed, added);
        removed.clear();
        added.clear();
    }

    /**
     * Numbers sort several times faster than arrays. So it sorts by the first bytes as a number, and keeps the order of arrival among
     * equals. That is mostly chain order, and leaves the second sort little to do.
     */
    private static List<byte[]> sorted(List<byte[]> entries) {
        List<byte[]> nearly = entries;
        if (entries.size() < 1 << PLACE_BITS) {
            long[] starts = new long[entries.size()];
            Arrays.setAll(starts, place -> ((startOf(entries.get(place)) << PLACE_BITS) | place) ^ Long.MIN_VALUE);
            Arrays.sort(starts);
            nearly = new ArrayList<>(starts.length);
            for (long start : starts) {
                nearly.add(entries.get((int) start & ((1 << PLACE_BITS) - 1)));
            }
        }
        nearly.sort(Tree.ORDER);
        return nearly;
    }

    private static long startOf(byte[] entry) {
        long start = 0;
        for (int at = 0; at < SORTED_FIRST_BYTES; at++) {
            start = (start << Byte.SIZE) | (at < entry.length ? Byte.toUnsignedInt(entry[at]) : 0);
        }
        return start;
    }
}
