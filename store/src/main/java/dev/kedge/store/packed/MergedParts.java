package dev.kedge.store.packed;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Takes a {@link Tree}'s entries in their order, merges those that have one key, and passes them on a bounded number at a time. */
final class MergedParts {
    private final Tree tree;
    private final int entriesAtOnce;
    private final Consumer<List<byte[]>> action;
    private final List<byte[]> entries = new ArrayList<>();

    MergedParts(Tree tree, int entriesAtOnce, Consumer<List<byte[]>> action) {
        this.tree = tree;
        this.entriesAtOnce = entriesAtOnce;
        this.action = action;
    }

    /** The last entry is held back, since the next may yet be merged with it. */
    void add(byte[] entry) {
        tree.append(entries, entry);
        if (entries.size() > entriesAtOnce) {
            action.accept(entries.subList(0, entriesAtOnce));
            entries.subList(0, entriesAtOnce).clear();
        }
    }

    void finish() {
        if (!entries.isEmpty()) {
            action.accept(entries);
        }
    }
}
