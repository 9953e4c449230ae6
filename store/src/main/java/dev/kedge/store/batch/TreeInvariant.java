package dev.kedge.store.batch;

import dev.kedge.store.packed.Digests;
import dev.kedge.store.packed.Tree;
import java.sql.Connection;
import java.util.List;
import java.util.function.Consumer;

/**
 * What must hold of an index's packed trees: their entries are those that the blocks give. A tree cannot be read by slot, so the two
 * sides are compared by the sums of their {@link Digests}.
 *
 * @param source works out again what some blocks did to the trees
 */
public record TreeInvariant(String statement, Consumer<Recount> source, Weight weight, CrossCheck crossCheck) {
    /** Gives an entry's digest. Where entries are merged, theirs must add up to that of the result. One that weighs 0 is not compared. */
    public interface Weight {
        long of(Tree tree, byte[] entry);
    }

    /** Compares some stored entries with others, for what has no weight. */
    public interface CrossCheck {
        boolean holds(Connection connection, Tree tree, List<byte[]> entries);
    }

    public static TreeInvariant of(String statement, Consumer<Recount> source) {
        return new TreeInvariant(
                statement, source, (tree, entry) -> Digests.of(entry), (connection, tree, entries) -> true);
    }

    public TreeInvariant weighedBy(Weight how) {
        return new TreeInvariant(statement, source, how, crossCheck);
    }

    public TreeInvariant crossCheckedBy(CrossCheck how) {
        return new TreeInvariant(statement, source, weight, how);
    }
}
