package dev.kedge.store.batch;

import java.util.function.Function;

/**
 * Something that must hold of the stored tables. Those with the same statement are reported as one.
 *
 * <p>It is checked one range at a time, each in another snapshot, so its cost must follow the range. A query joins only the
 * range's own rows, and looks any other up in a subquery, which {@code OFFSET 0} keeps from being made a join.
 *
 * @param breaches a query for the positions in a range where it does not hold
 * @param needsAllIndexes whether it looks rows up through a B-tree that a first sync puts off
 */
public record Invariant(String statement, Function<SlotRange, String> breaches, boolean needsAllIndexes) {
    public Invariant(String statement, Function<SlotRange, String> breaches) {
        this(statement, breaches, false);
    }

    public static Invariant onceIndexed(String statement, Function<SlotRange, String> breaches) {
        return new Invariant(statement, breaches, true);
    }

    public static Invariant hasItsTransaction(String table) {
        return hasItsTransaction(range -> range.rows(table));
    }

    /** Of rows that have a position. */
    public static Invariant hasItsTransaction(Function<SlotRange, String> rows) {
        return new Invariant("No row is left of a transaction that is gone", range -> """
                SELECT position FROM (SELECT DISTINCT position FROM %s each_row OFFSET 0) named
                WHERE NOT EXISTS (SELECT FROM tx WHERE tx.position = named.position OFFSET 0)""".formatted(rows.apply(range)));
    }

    /** The query for a table's rows that have the same value in a hashed column as an earlier row. */
    public static String repeats(SlotRange range, String table, String column) {
        return """
                SELECT position FROM %1$s later
                WHERE (SELECT count(*) FROM %2$s WHERE %3$s = later.%3$s AND position + 0 <= later.position) > 1""".formatted(range.rows(table), table, column);
    }
}
