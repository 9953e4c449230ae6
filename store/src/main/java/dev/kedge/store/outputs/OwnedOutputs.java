package dev.kedge.store.outputs;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Finds what changed among one owner's outputs between two slots.
 *
 * @param column the column of both output tables that has the owner's id
 */
public record OwnedOutputs(Connection connection, String column, long ownerId) {
    private static final int ROWS_AT_ONCE = 200;

    private static final String SPENT = "SELECT %2$s FROM (SELECT * FROM spent_output WHERE " + Spenders.POSITION
            + " = ANY(?::bigint[]) OFFSET 0) spent WHERE %1$s = ? AND position <= ?";

    // The values come through a subquery, so that the plan is the same for all of them. For the levels, see Lifetime.
    private static final String CREATED = """
            SELECT created.* FROM (SELECT ?::bigint, ?::bigint, ?::bigint, ?::smallint[], ?::bigint[] OFFSET 0) wanted(id, first, last, levels, starts), LATERAL (
                (SELECT %2$s FROM utxo WHERE %1$s = id AND position BETWEEN first AND last OFFSET 0)
                UNION ALL
                SELECT found.* FROM unnest(levels, starts) lane(wanted_level, start), LATERAL (
                    SELECT %2$s FROM spent_output
                    WHERE %1$s = id AND level > 0 AND level = wanted_level AND position BETWEEN greatest(first, start) AND last
                      AND spent_position > last OFFSET 0) found) created""";

    /** Passes those that were created up to a slot, and that the transactions at these positions spent. */
    public void forEachSpentBy(List<Long> spenders, long createdBySlot, Consumer<StoredOutput> action) {
        for (int from = 0; from < spenders.size(); from += ROWS_AT_ONCE) {
            List<Long> some = spenders.subList(from, Math.min(spenders.size(), from + ROWS_AT_ONCE));
            forEach(SPENT, action, Sql.array(some), ownerId, Position.lastOf(createdBySlot));
        }
    }

    /** Passes those that were created after one slot, and are unspent at another. */
    public void forEachCreated(long afterSlot, long slot, long tipSlot, Consumer<StoredOutput> action) {
        int[] levels = IntStream.rangeClosed(1, Lifetime.level(Point.GENESIS_SLOT, tipSlot))
                .toArray();
        long[] starts = Arrays.stream(levels)
                .mapToLong(level -> Position.firstOf(Lifetime.windowStart(level, slot)))
                .toArray();
        forEach(CREATED, action, ownerId, Position.firstOf(afterSlot + 1), Position.lastOf(slot), levels, starts);
    }

    private void forEach(String query, Consumer<StoredOutput> action, Object... values) {
        Sql.of(query.formatted(column, StoredOutput.COLUMNS), values)
                .forEach(connection, ROWS_AT_ONCE, row -> action.accept(StoredOutput.of(row)));
    }
}
