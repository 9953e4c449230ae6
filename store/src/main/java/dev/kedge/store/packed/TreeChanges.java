package dev.kedge.store.packed;

import dev.kedge.store.sql.Rows;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Entries to take out of one {@link Tree}, and others to put in after that. They can come in any order. Each way of storing them leaves it empty. */
public final class TreeChanges implements Rows {
    private final Tree tree;
    private final EntrySorter removed = new EntrySorter();
    private final EntrySorter added = new EntrySorter();

    public TreeChanges(Tree tree) {
        this.tree = tree;
    }

    /** Makes empty changes for each of these trees, in their order. */
    public static Map<Tree, TreeChanges> ofEach(List<Tree> trees) {
        Map<Tree, TreeChanges> changes = new LinkedHashMap<>();
        trees.forEach(tree -> changes.put(tree, new TreeChanges(tree)));
        return changes;
    }

    public Tree tree() {
        return tree;
    }

    public void put(byte[] entry) {
        added.add(entry);
    }

    /** It takes a whole entry, or as many of its first fields as tell it from every other. */
    public void remove(byte[] entry) {
        removed.add(entry);
    }

    public int size() {
        return removed.size() + added.size();
    }

    /** Passes the entries that were put in, and stores nothing. */
    public void drainTo(Consumer<byte[]> action) {
        added.drainTo(action);
    }

    /** Does all that needs no database. */
    public Rows ready() {
        List<byte[]> out = new ArrayList<>(removed.size());
        removed.drainTo(out::add);
        List<byte[]> in = new ArrayList<>(added.size());
        added.drainTo(entry -> tree.append(in, entry));
        return connection -> new TreeWriter(connection, tree).apply(out, in);
    }

    /** Like {@link #ready}, but its entries wait among the {@link Drafts}. It must remove none. */
    public Rows asDraft() {
        return Drafts.of(tree, added::drainTo);
    }

    @Override
    public void send(Connection connection) {
        ready().send(connection);
    }
}
