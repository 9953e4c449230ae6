package dev.kedge.store.packed;

import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts entries into leaves, and gathers the rows that are to be stored or deleted for that. */
final class LeafEdits {
    private static final int SMALL_BYTES = Leaf.USUAL_BYTES / 3;

    /** The bound stays, so that PostgreSQL can put the new row beside the old one, and leave its B-tree alone. */
    private static final String UPDATE = """
            UPDATE %1$s SET (low, entries, label) = (given.low, given.entries, given.label)
            FROM unnest(?::bytea[], ?::bytea[], ?::bytea[], ?::bytea[]) given(low, bound, entries, label) WHERE %1$s.bound = given.bound""";

    private static final int COLUMNS = 4;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Labelled(Leaf leaf, byte @Nullable [] label) {}

    private final Tree tree;
    private final List<byte[]> deleted = new ArrayList<>();
    private final List<Labelled> updated = new ArrayList<>();
    private final CopyRows inserted;
    private final List<Leaf> small = new ArrayList<>();

    LeafEdits(Tree tree) {
        this.tree = tree;
        inserted = new CopyRows(tree.table(), COLUMNS);
    }

    /** Puts leaves with these entries in the place of some stored ones, which follow each other. */
    void replace(List<Leaf> stored, List<byte[]> entries) {
        if (stored.isEmpty()) {
            return;
        }
        Leaf last = stored.get(stored.size() - 1);
        stored.subList(0, stored.size() - 1).forEach(leaf -> deleted.add(leaf.bound()));
        List<Labelled> leaves = cut(stored.get(0).low(), last.bound(), entries);
        Labelled kept = leaves.get(leaves.size() - 1);
        leaves.subList(0, leaves.size() - 1).forEach(this::insert);
        if (last.isOfEmptyTree()) {
            insert(kept);
        } else {
            updated.add(kept);
        }
        if (leaves.size() == 1 && kept.leaf.packed().length < SMALL_BYTES && !last.isLast()) {
            small.add(kept.leaf);
        }
    }

    /** Cuts a stored leaf's new entries into leaves, and returns the last. The caller must yet {@link #replace} the stored one with that. */
    Leaf insertAllButLast(Leaf stored, List<byte[]> entries) {
        List<Labelled> leaves = cut(stored.low(), stored.bound(), entries);
        leaves.subList(0, leaves.size() - 1).forEach(this::insert);
        return leaves.get(leaves.size() - 1).leaf;
    }

    /** The leaves that are left with little in them, in their order. The tree's last leaf is never among them. */
    List<Leaf> shrunkToSmall() {
        return small;
    }

    void send(Connection connection) {
        if (!deleted.isEmpty()) {
            Sql.of("DELETE FROM " + tree.table() + " WHERE bound = ANY(?::bytea[])", Sql.bytes(deleted, bound -> bound))
                    .execute(connection);
        }
        if (!updated.isEmpty()) {
            Sql.of(
                            UPDATE.formatted(tree.table()),
                            Sql.bytes(updated, each -> each.leaf.low()),
                            Sql.bytes(updated, each -> each.leaf.bound()),
                            Sql.bytes(updated, each -> each.leaf.packed()),
                            updated.stream().map(Labelled::label).toArray(byte[][]::new))
                    .execute(connection);
        }
        inserted.send(connection);
    }

    private void insert(Labelled one) {
        inserted.row()
                .bytes(one.leaf.low())
                .bytes(one.leaf.bound())
                .bytes(one.leaf.packed())
                .bytesOrNull(one.label);
    }

    /** A leaf may grow by half before it is cut, so that neither part starts out small. */
    private List<Labelled> cut(byte[] low, byte[] bound, List<byte[]> entries) {
        List<Labelled> leaves = new ArrayList<>();
        byte[] start = low;
        for (int first = 0; ; ) {
            EntryPacker packer = new EntryPacker();
            int next = first;
            int usualEnd = first;
            int usualBytes = 0;
            while (next < entries.size() && packer.size() < Leaf.USUAL_BYTES + Leaf.USUAL_BYTES / 2) {
                packer.add(entries.get(next++));
                if (usualBytes < Leaf.USUAL_BYTES) {
                    usualEnd = next;
                    usualBytes = packer.size();
                }
            }
            if (next == entries.size()) {
                leaves.add(labelled(new Leaf(start, bound, packer.toBytes()), entries.subList(first, next)));
                return leaves;
            }
            byte[] end = between(entries.get(usualEnd - 1), entries.get(usualEnd));
            leaves.add(labelled(
                    new Leaf(start, end, Arrays.copyOf(packer.toBytes(), usualBytes)),
                    entries.subList(first, usualEnd)));
            start = end;
            first = usualEnd;
        }
    }

    private Labelled labelled(Leaf leaf, List<byte[]> entries) {
        return new Labelled(leaf, entries.isEmpty() ? null : tree.label().apply(entries));
    }

    /** The shortest bound between two entries. It ends within their keys, so an entry whose other fields change stays in its leaf. */
    private static byte[] between(byte[] earlier, byte[] later) {
        return Arrays.copyOf(later, Arrays.mismatch(earlier, later) + 1);
    }
}
