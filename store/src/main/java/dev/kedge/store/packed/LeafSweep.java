package dev.kedge.store.packed;

import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some consecutive leaves of a {@link Tree}, read without trusting them.
 *
 * @param stretch what they cover from where the sweep stood
 * @param entries those in the stretch, but for any in a leaf that cannot be read
 * @param faults where a leaf is missing, overlaps another, is out of order or has a wrong label
 */
public record LeafSweep(Stretch stretch, int leaves, List<byte[]> entries, List<byte[]> faults) {
    private static final String BOUND_BEFORE = "SELECT bound FROM %s WHERE bound <= ? ORDER BY bound DESC LIMIT 1";
    private static final String NEXT =
            "SELECT " + Leaf.COLUMNS + ", label FROM %s WHERE bound > ? ORDER BY bound LIMIT ?";

    /** It has fewer leaves than asked for only at the tree's end. Leaves may have been cut or joined since the sweep got here. */
    public static LeafSweep from(Connection connection, Tree tree, byte[] from, int most) {
        List<byte[]> bounds = new ArrayList<>(
                Sql.of(BOUND_BEFORE.formatted(tree.table()), (Object) from).fetch(connection, row -> row.getBytes(1)));
        int before = bounds.size();
        List<byte[]> entries = new ArrayList<>();
        List<byte[]> faults = new ArrayList<>();
        Sql.of(NEXT.formatted(tree.table()), from, most).forEach(connection, 0, row -> {
            Leaf leaf = Leaf.of(row);
            List<byte[]> own = entriesIfSound(tree, leaf, row.getBytes("label"));
            if (own == null || !Arrays.equals(leaf.low(), lastOf(bounds))) {
                faults.add(lastOf(bounds));
            }
            if (own != null) {
                own.stream()
                        .filter(entry -> Tree.ORDER.compare(entry, from) >= 0)
                        .forEach(entries::add);
            }
            bounds.add(leaf.bound());
        });
        int leaves = bounds.size() - before;
        if (leaves < most && !bounds.isEmpty() && !Arrays.equals(lastOf(bounds), Stretch.ALL.before())) {
            faults.add(lastOf(bounds));
        }
        return new LeafSweep(
                new Stretch(from, leaves < most ? Stretch.ALL.before() : lastOf(bounds)), leaves, entries, faults);
    }

    private static byte[] lastOf(List<byte[]> bounds) {
        return bounds.isEmpty() ? Stretch.ALL.from() : bounds.get(bounds.size() - 1);
    }

    private static @Nullable List<byte[]> entriesIfSound(Tree tree, Leaf leaf, byte @Nullable [] label) {
        try {
            List<byte[]> entries = EntryUnpacker.unpack(leaf.packed());
            List<byte[]> merged = new ArrayList<>();
            for (int at = 0; at < entries.size(); at++) {
                if (!leaf.covers(entries.get(at))
                        || (at > 0 && Tree.ORDER.compare(entries.get(at - 1), entries.get(at)) >= 0)) {
                    return null;
                }
                tree.append(merged, entries.get(at));
            }
            boolean labelled =
                    Arrays.equals(label, entries.isEmpty() ? null : tree.label().apply(entries));
            return labelled && merged.size() == entries.size() ? entries : null;
        } catch (RuntimeException unreadable) {
            return null;
        }
    }
}
