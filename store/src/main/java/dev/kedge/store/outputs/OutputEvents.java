package dev.kedge.store.outputs;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.StoredOutput;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jooq.SQLDialect;
import org.jooq.impl.DSL;

/** Reads back which outputs some blocks created and spent. Those that lived within one block are left out. */
public record OutputEvents(Connection connection) {
    private static final int FETCHED_AT_ONCE = 2_000;
    private static final String COLUMNS = StoredOutput.COLUMNS;

    /** Takes the first and last position of the creators, and a position that the spenders are later than. */
    private static final String CREATED = """
            SELECT %1$s, position >> 20 AS slot, false FROM utxo WHERE position BETWEEN %2$d AND %3$d
            UNION ALL
            SELECT found.* FROM (VALUES %4$s) lane(wanted_level, first), LATERAL (
                SELECT %1$s, position >> 20, false FROM spent_output
                WHERE level > 0 AND level::integer = wanted_level AND position BETWEEN first AND %3$d
                  AND spent_position > %5$d OFFSET 0) found""";

    /** An output came to be, or was spent, at this slot. */
    public record Event(StoredOutput output, long slot, boolean spent) {}

    public interface Listener {
        void accept(Event event) throws SQLException;
    }

    /** What leads from the first slot's outputs to the last's, as if all had happened in the last. */
    public void netOf(long afterSlot, long lastSlot, Listener listener) throws SQLException {
        String created = created(afterSlot, lastSlot, level -> Lifetime.windowStart(level, lastSlot), lastSlot);
        String spent = afterSlot < Point.GENESIS_SLOT
                ? ""
                : " UNION ALL " + spent(afterSlot, lastSlot) + " AND position <= " + Position.lastOf(afterSlot);
        read(created + spent, event -> listener.accept(new Event(event.output(), lastSlot, event.spent())));
    }

    /** In the order of their slots. */
    public void eachOf(long afterSlot, long lastSlot, Listener listener) throws SQLException {
        if (afterSlot < lastSlot) {
            read(
                    created(afterSlot, lastSlot, level -> afterSlot, afterSlot) + " UNION ALL "
                            + spent(afterSlot, lastSlot) + " ORDER BY slot",
                    listener);
        }
    }

    private static String created(long afterSlot, long lastSlot, IntToLongFunction firstSlotOfLevel, long aliveAfter) {
        String lanes = IntStream.rangeClosed(1, Lifetime.level(Point.GENESIS_SLOT, Position.MAX_SLOT))
                .mapToObj(level -> "(%d, %d::bigint)"
                        .formatted(
                                level, Position.firstOf(Math.max(afterSlot + 1, firstSlotOfLevel.applyAsLong(level)))))
                .collect(Collectors.joining(", "));
        return CREATED.formatted(
                COLUMNS,
                Position.firstOf(afterSlot + 1),
                Position.lastOf(lastSlot),
                lanes,
                Position.lastOf(aliveAfter));
    }

    // `level + 0`, so that the planner starts from the spenders and not from an index of the outputs.
    private static String spent(long afterSlot, long lastSlot) {
        return "SELECT %s, spent_position >> 20, true FROM spent_output WHERE %s AND level + 0 > 0"
                .formatted(
                        COLUMNS,
                        DSL.using(SQLDialect.POSTGRES).renderInlined(Spenders.between(afterSlot + 1, lastSlot)));
    }

    private void read(String query, Listener listener) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.setFetchSize(FETCHED_AT_ONCE);
            try (ResultSet row = statement.executeQuery(query)) {
                while (row.next()) {
                    listener.accept(new Event(StoredOutput.of(row), row.getLong("slot"), row.getBoolean(11)));
                }
            }
        }
    }
}
