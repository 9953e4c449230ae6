package dev.kedge.store.packed;

import dev.kedge.store.sql.Pipeline;
import java.sql.Connection;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts any number of entries into a {@link Tree}, in their order and in one transaction. It holds the leaf that they are going into back
 * until they have passed it. Stored after each part, it would leave a dead row each time, and every look-up would pass them all.
 */
final class TreeLoader {
    private static final int ENTRIES_AT_ONCE = 4_000;

    private final Connection connection;
    private final Tree tree;
    private @Nullable Leaf held;

    TreeLoader(Connection connection, Tree tree) {
        this.connection = connection;
        this.tree = tree;
    }

    void add(List<byte[]> entries) {
        for (TreeWriter.Sorted in = new TreeWriter.Sorted(entries); in.hasMore(); ) {
            Iterator<Leaf> leaves = leavesFor(in.peek(ENTRIES_AT_ONCE)).iterator();
            LeafEdits edits = new LeafEdits(tree);
            while (leaves.hasNext()) {
                Leaf leaf = leaves.next();
                List<byte[]> changed =
                        new TreeWriter(connection, tree).changed(leaf, List.of(), in.takeBefore(leaf.bound()));
                if (leaves.hasNext() || leaf.isOfEmptyTree()) {
                    edits.replace(List.of(leaf), changed);
                } else {
                    held = edits.insertAllButLast(leaf, changed);
                }
            }
            edits.send(connection);
        }
    }

    void finish() {
        Leaf last = held;
        if (last != null) {
            LeafEdits edits = new LeafEdits(tree);
            edits.replace(List.of(last), EntryUnpacker.unpack(last.packed()));
            edits.send(connection);
            held = null;
        }
    }

    private Collection<Leaf> leavesFor(List<byte[]> entries) {
        if (held != null && held.covers(entries.get(0))) {
            return List.of(held);
        }
        finish();
        return new KnownLeaves()
                .fetchCovering(Pipeline.of(connection), tree, entries)
                .inOrder();
    }
}
