package dev.kedge.store.history;

import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.LaneReader;
import dev.kedge.store.sql.Sql;

/**
 * Unpacks a key's runs, no more of them than it needs.
 *
 * @param mask the relation bits to keep, which are the payload
 * @param wanted 0 for every entry. Otherwise it gives the entries that have one of these bits, from those runs whose relations are
 *     together the lane's second key.
 */
record HistoryReader(int mask, int wanted) implements LaneReader {
    // The lateral join keeps the runs' order and stops at the limit. An ORDER BY outside it would unpack them all
    // first. Entries are stored oldest first, so in that direction none is sorted.
    private static final String ENTRIES = """
            SELECT position, 0, (entry & ?)::int FROM (
                SELECT * FROM history_run WHERE %2$s AND last_position BETWEEN lane.from_position AND coalesce(
                    (SELECT last_position FROM history_run WHERE key_id = lane.key0 AND last_position >= lane.to_position ORDER BY 1 LIMIT 1),
                    lane.to_position)
                ORDER BY last_position %1$s OFFSET 0) run,
            LATERAL (SELECT history_position(last_position, entry) AS position, entry FROM unnest(entries) WITH ORDINALITY held(entry, place)
                     WHERE history_position(last_position, entry) BETWEEN lane.from_position AND lane.to_position %3$s ORDER BY place %1$s) unpacked
            LIMIT ?""";
    private static final String OF_KEY = "key_id = lane.key0";
    private static final String OF_KEY_AND_RELATIONS =
            "key_id + 0 = lane.key0 AND history_relations(entries) = lane.key1";
    private static final String OLDEST_FIRST = ENTRIES.formatted("ASC", OF_KEY, "");
    private static final String NEWEST_FIRST = ENTRIES.formatted("DESC", OF_KEY, "");

    HistoryReader(int mask) {
        this(mask, 0);
    }

    Lane lane(long keyId) {
        return new Lane(this, keyId, 0, Range.ALL);
    }

    @Override
    public boolean hasOrdinals() {
        return false;
    }

    @Override
    public Sql first(Direction direction, int rows) {
        boolean ascending = direction == Direction.ASCENDING;
        int kept = mask & HistoryRun.ALL_RELATIONS;
        return wanted == 0
                ? Sql.of(ascending ? OLDEST_FIRST : NEWEST_FIRST, kept, rows)
                : Sql.of(
                        ENTRIES.formatted(direction.keyword(), OF_KEY_AND_RELATIONS, "AND entry & ? <> 0"),
                        kept,
                        wanted,
                        rows);
    }
}
