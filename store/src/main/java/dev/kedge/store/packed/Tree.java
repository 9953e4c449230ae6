package dev.kedge.store.packed;

import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A sorted set of entries, each made of {@link Fields}, in a table that is like {@code packed_tree}. Each row is a {@link Leaf}, and the
 * leaves cover all possible entries between them. {@link Leaves} reads a tree, and {@link TreeChanges} writes it.
 *
 * <p>Where leaves end depends on how the blocks were batched, so only the entries are facts of the chain.
 *
 * @param merge null if entries are only put in and taken out
 * @param label gives a leaf's label from its entries, or null for none: see {@link LabelledLeaves}
 */
public record Tree(String table, @Nullable Merge merge, Function<List<byte[]>, byte @Nullable []> label) {
    public static final Comparator<byte[]> ORDER = Arrays::compareUnsigned;

    /** Makes one entry of two that have the same key. Their order must not matter. */
    public interface Merge {
        /** How many of an entry's first fields are its key. */
        int keyFields();

        /** Each reader stands after the key. It returns null if the two cancel out. */
        byte @Nullable [] of(Fields key, FieldReader one, FieldReader other);
    }

    public static Tree of(String table) {
        return new Tree(table, null, entries -> null);
    }

    public Tree mergedBy(Merge how) {
        return new Tree(table, how, label);
    }

    public Tree labelledBy(Function<List<byte[]>, byte @Nullable []> how) {
        return new Tree(table, merge, how);
    }

    /** Passes over all of a stretch, and takes out the entries that meet a test. */
    public void removeWhere(Connection connection, Stretch stretch, Predicate<byte[]> test) {
        new TreeWriter(connection, this).removeWhere(stretch, test);
    }

    public void clear(Connection connection) {
        Sql.of("DELETE FROM " + table).execute(connection);
    }

    IllegalStateException lacksALeaf() {
        return new IllegalStateException("The table " + table + " lacks a leaf. Run `kedge verify`.");
    }

    /** Adds an entry to sorted ones, after which it belongs. It may become one with the last. */
    void append(List<byte[]> entries, byte[] entry) {
        int last = entries.size() - 1;
        int mismatch = last < 0 ? 0 : Arrays.mismatch(entries.get(last), entry);
        if (merge == null || last < 0) {
            if (mismatch >= 0) {
                entries.add(entry);
            }
            return;
        }
        FieldReader later = new FieldReader(entry).skip(merge.keyFields());
        if (mismatch >= 0 && mismatch < later.offset()) {
            entries.add(entry);
            return;
        }
        Fields key = Fields.after(Arrays.copyOf(entry, later.offset()));
        byte[] merged = merge.of(key, new FieldReader(entries.remove(last), later.offset()), later);
        if (merged != null) {
            entries.add(merged);
        }
    }
}
