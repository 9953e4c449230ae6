package dev.kedge.store.outputs;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads back which outputs some blocks created and spent. Those that lived within one block are left out. */
public record OutputEvents(Connection connection) {
    private static final int FETCHED_AT_ONCE = 2_000;
    private static final String COLUMNS = StoredOutput.COLUMNS;

    /** Takes the first and last position of the creators, and a position that the spenders are later than. */
    private static final String CREATED = """
            SELECT %1$s, slot_of(position) AS slot, false FROM utxo WHERE position BETWEEN %2$d AND %3$d
            UNION ALL
            SELECT found.* FROM (VALUES %4$s) lane(wanted_level, first), LATERAL (
                SELECT %1$s, slot_of(position), false FROM spent_output
                WHERE level > 0 AND level::integer = wanted_level AND position BETWEEN first AND %3$d
                  AND spent_position > %5$d OFFSET 0) found""";

    /** An output came to be, or was spent, at this slot. */
    public record Event(StoredOutput output, long slot, boolean spent) {}

    /** Passes the events that lead from the first slot's outputs to the last's, as if all had happened in the last. */
    public void netOf(long afterSlot, long lastSlot, Consumer<Event> listener) {
        String created = created(afterSlot, lastSlot, level -> Lifetime.windowStart(level, lastSlot), lastSlot);
        String spent = afterSlot < Point.GENESIS_SLOT
                ? ""
                : " UNION ALL " + spent(afterSlot, lastSlot) + " AND position <= " + Position.lastOf(afterSlot);
        read(created + spent, event -> listener.accept(new Event(event.output(), lastSlot, event.spent())));
    }

    /** Passes every event, in the order of their slots. */
    public void eachOf(long afterSlot, long lastSlot, Consumer<Event> listener) {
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
        return "SELECT %s, slot_of(spent_position), true FROM spent_output WHERE %s AND level + 0 > 0"
                .formatted(COLUMNS, new SlotRange(afterSlot + 1, lastSlot).hasPosition(Spenders.POSITION));
    }

    private void read(String query, Consumer<Event> listener) {
        Sql.of(query)
                .forEach(
                        connection,
                        FETCHED_AT_ONCE,
                        row -> listener.accept(
                                new Event(StoredOutput.of(row), row.getLong("slot"), row.getBoolean(12))));
    }
}
