package dev.kedge.store.history;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.List;

/** What the writer and the verifier ask of the histories on behalf of other families of tables. */
public final class StoredHistory {
    private static final String POSITIONS = """
            SELECT position FROM (SELECT ?::bigint, ?::bigint, ?::bigint OFFSET 0) wanted(id, first, last), LATERAL (
                SELECT * FROM history_run WHERE key_id = id AND last_position BETWEEN first AND coalesce(
                    (SELECT last_position FROM history_run WHERE key_id = id AND last_position >= last ORDER BY 1 LIMIT 1), last) OFFSET 0) run,
            unnest(entries) entry, LATERAL (SELECT history_position(last_position, entry) AS position) unpacked
            WHERE entry & ? <> 0 AND position BETWEEN first AND last""";

    private StoredHistory() {}

    /** The transactions after one slot and up to another that have one of these relations to a key. It passes all its other entries there. */
    public static List<Long> positions(
            Connection connection, long keyId, int relations, long afterSlot, long lastSlot) {
        return Sql.of(POSITIONS, keyId, Position.firstOf(afterSlot + 1), Position.lastOf(lastSlot), relations)
                .fetch(connection, row -> row.getLong(1));
    }

    /** The expression for where the history of the key with this id starts. That leads to the key's row, which no index finds by its id. */
    public static String startOf(String id) {
        return """
                (SELECT (SELECT min(history_position(last_position, entry)) FROM unnest(entries) entry)
                 FROM history_run oldest WHERE oldest.key_id = %s ORDER BY last_position LIMIT 1)""".formatted(id);
    }
}
