package dev.kedge.store.batch;

import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Set;

/**
 * The pruning of the blocks after one slot and up to another, in the caller's transaction.
 *
 * @param dropped the positions of the transactions that go. Some lie in earlier blocks, and had been kept for an output.
 * @param named those of them that a list which stays whole still names by their hashes
 */
public record PruneStep(
        Connection connection, long afterSlot, long lastSlot, Set<Long> dropped, Set<Long> named, boolean inFirstSync) {
    private static final String LEAVE_TRACES = """
            DELETE FROM %1$s USING (
                SELECT %2$s AS key, max(position) AS last FROM %1$s WHERE slot_of(position) BETWEEN ? AND ? GROUP BY 1) used
            WHERE %2$s = used.key AND position < used.last AND %3$s""";

    public void deleteRowsOfDropped(String table) {
        Sql.of("DELETE FROM " + table + " WHERE position = ANY(?::bigint[])", Sql.array(dropped))
                .execute(connection);
    }

    /**
     * Deletes a table's pruned rows, but for the last of each key. That trace tells a reader that the key has lost something.
     *
     * @param mayGo a condition that the rows to delete must meet too
     */
    public void leaveTraces(String table, String key, String mayGo) {
        Sql.of(LEAVE_TRACES.formatted(table, key, mayGo), afterSlot + 1, lastSlot)
                .execute(connection);
    }
}
