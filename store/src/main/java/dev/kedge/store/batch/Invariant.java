package dev.kedge.store.batch;

import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.LongSummaryStatistics;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Something that must hold of the stored tables. Those with the same statement are reported as one.
 *
 * <p>It is checked one range at a time, each in another snapshot, so its cost must follow the range. A query joins only the
 * range's own rows, and looks any other up in a subquery, which {@code OFFSET 0} keeps from being made a join.
 *
 * @param needsAllIndexes whether it looks rows up through a B-tree that a first sync puts off
 * @param looksUp whether it reads as the writer does, and so needs the writer's plans
 * @param needsHistory whether it holds only of the blocks that have not been pruned
 */
public record Invariant(
        String statement,
        BiFunction<Connection, SlotRange, Breaches> check,
        boolean needsAllIndexes,
        boolean looksUp,
        boolean needsHistory) {
    public static final String NOTHING_LEFT = "No row is left of a transaction that is gone";

    /** How often an invariant does not hold, and the first position at which it does not. */
    public record Breaches(long count, @Nullable Long first) {
        public static final Breaches NONE = new Breaches(0, null);

        public static Breaches at(LongSummaryStatistics positions) {
            return new Breaches(positions.getCount(), positions.getCount() == 0 ? null : positions.getMin());
        }
    }

    /** Takes a query for the positions in a range at which it does not hold. */
    public static Invariant of(String statement, Function<SlotRange, String> breaches) {
        return new Invariant(
                statement, (connection, range) -> count(connection, breaches.apply(range)), false, false, false);
    }

    public static Invariant onceIndexed(String statement, Function<SlotRange, String> breaches) {
        return new Invariant(statement, of(statement, breaches).check, true, false, false);
    }

    /** Takes a check that reads the packed trees, which a first sync puts off. */
    public static Invariant ofPacked(String statement, BiFunction<Connection, SlotRange, Breaches> check) {
        return new Invariant(statement, check, true, true, false);
    }

    /** Takes a subquery of rows that have a position. */
    public static Invariant hasItsTransaction(Function<SlotRange, String> rows) {
        return of(NOTHING_LEFT, range -> """
                SELECT position FROM (SELECT DISTINCT position FROM %s each_row OFFSET 0) named
                WHERE NOT EXISTS (SELECT FROM tx WHERE tx.position = named.position OFFSET 0)""".formatted(rows.apply(range)));
    }

    /** The query for a table's rows that have the same value in a hashed column as an earlier row. */
    public static String repeats(SlotRange range, String table, String column) {
        return """
                SELECT position FROM %1$s later
                WHERE (SELECT count(*) FROM %2$s WHERE %3$s = later.%3$s AND position + 0 <= later.position) > 1""".formatted(range.rows(table), table, column);
    }

    public Invariant exceptWherePruned() {
        return new Invariant(statement, check, needsAllIndexes, looksUp, true);
    }

    private static Breaches count(Connection connection, String breaches) {
        return Sql.of("SELECT count(*), min(at)::bigint FROM (" + breaches + ") breach(at)")
                .fetch(connection, row -> new Breaches(row.getLong(1), row.getObject(2, Long.class)))
                .get(0);
    }
}
