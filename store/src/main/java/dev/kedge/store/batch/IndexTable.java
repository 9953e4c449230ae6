package dev.kedge.store.batch;

import dev.kedge.cardano.chain.Position;
import java.util.List;
import java.util.function.LongFunction;
import org.jooq.Table;

/**
 * A table whose rows a rollback deletes.
 *
 * @param isAfter the condition that a row is later than a slot, spelt so that one of the table's B-trees finds those rows
 */
public record IndexTable(String name, LongFunction<String> isAfter, List<Invariant> invariants) {
    /** Declares a table of transactions' rows, with a B-tree on their positions. */
    public static IndexTable byPosition(Table<?> table) {
        return ofTransactions(table, slot -> "position > " + Position.lastOf(slot));
    }

    /** Declares a table of transactions' rows, with a B-tree on the slots of their positions. */
    public static IndexTable bySlotOfPosition(Table<?> table) {
        return ofTransactions(table, slot -> "slot_of(position) > " + slot);
    }

    /** Declares a table of blocks' rows. */
    public static IndexTable bySlot(Table<?> table) {
        return new IndexTable(table.getName(), slot -> "slot > " + slot, List.of());
    }

    /** Leaves out the check that each row has its transaction, where a stronger one covers that. */
    public IndexTable checkedElsewhere() {
        return new IndexTable(name, isAfter, List.of());
    }

    /** Declares that some of its rows stay when their transactions are pruned. */
    public IndexTable outlastingPruning() {
        return new IndexTable(
                name,
                isAfter,
                invariants.stream().map(Invariant::exceptWherePruned).toList());
    }

    public String deleteAfter(long slot) {
        return "DELETE FROM " + name + " WHERE " + isAfter.apply(slot);
    }

    private static IndexTable ofTransactions(Table<?> table, LongFunction<String> isAfter) {
        String name = table.getName();
        return new IndexTable(name, isAfter, List.of(Invariant.hasItsTransaction(range -> range.rows(name))));
    }
}
