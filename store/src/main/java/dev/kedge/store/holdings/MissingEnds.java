package dev.kedge.store.holdings;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.outputs.Lifetime;
import org.jooq.DSLContext;
import org.jooq.Record;

/**
 * Looks up the oldest and newest outputs of the holdings that lack them: those that have spent one of the two and kept others, and those
 * that an older version wrote.
 */
public final class MissingEnds {
    private static final int ROWS_TO_A_STEP = 5_000;
    private static final String HAS_ENDS = "role <> 1 AND place <> ''";

    /** Gives has_ends, or no row until holding_output can be searched by its owners. */
    private static final String READY = """
            SELECT has_ends FROM holding_window
            WHERE NOT EXISTS (SELECT FROM backfill WHERE name IN ('holdings', 'held_outputs'))
              AND NOT EXISTS (SELECT FROM (SELECT name FROM pending_index UNION ALL SELECT name FROM deferred_index) unbuilt
                              WHERE name IN ('holding_output_address_read', 'holding_output_stake_read', 'holding_missing_ends_read'))""";

    private static final String ONE_END = """
            (SELECT listed.* FROM unnest(nodes) wanted_node, LATERAL (
                SELECT position, index FROM holding_output
                WHERE %1$s = held.owner_id AND key_id + 0 = asset AND node = wanted_node
                  AND position < coalesce(held.until << 20, 1::bigint << 62) AND coalesce(until >= held.until, true)
                ORDER BY position %2$s, index %2$s LIMIT 1) listed
             ORDER BY position %2$s, index %2$s LIMIT 1)""";

    /** The four columns of the row {@code held} as of its last slot. It decodes a place, and follows {@link Lifetime#nodesAt}. */
    private static final String ENDS = """
            SELECT ends.* FROM (
                SELECT coalesce(held.asset_id, (SELECT id FROM asset WHERE position = short_key(held.place, 1) + (%d)
                                                AND rank = (short_key(held.place, 4) & 16777215)::integer)) AS asset,
                       0::bigint || ARRAY(SELECT middle FROM generate_series(1, CASE WHEN held.until IS NOT NULL THEN %d END) level,
                                              LATERAL (SELECT (held.until >> level << level) + (1::bigint << (level - 1))) span(middle)
                                          WHERE middle <= (SELECT slot + 1 FROM holding_window)) AS nodes
                OFFSET 0) wanted, LATERAL (
                SELECT *, NULL::bigint, NULL::integer FROM %s oldest WHERE held.role = 0
                UNION ALL SELECT * FROM %s oldest, %s newest WHERE held.role > 0) ends""".formatted(
                    Position.firstOf(Point.GENESIS_SLOT),
                    Lifetime.level(Point.GENESIS_SLOT, Position.MAX_SLOT),
                    ONE_END.formatted("address_id", "ASC"),
                    ONE_END.formatted("stake_id", "ASC"),
                    ONE_END.formatted("stake_id", "DESC"));

    private static final String FILL = """
            UPDATE holding SET (oldest_position, oldest_index, newest_position, newest_index) = (first, first_index, last, last_index)
            FROM (SELECT ctid AS row_id, * FROM holding WHERE oldest_position IS NULL AND %s LIMIT ?) held,
                LATERAL (%s) found(first, first_index, last, last_index)
            WHERE holding.ctid = row_id""".formatted(HAS_ENDS, ENDS);

    private MissingEnds() {}

    /** Fills all that a write has left, or a step's worth during an upgrade. True if there are more that it could fill. */
    public static boolean fill(DSLContext sql) {
        Record state = sql.fetchOne(READY);
        if (state == null) {
            return false;
        }
        if (state.get(0, boolean.class)) {
            sql.execute(FILL, Integer.MAX_VALUE);
            return false;
        }
        boolean more = sql.execute(FILL, ROWS_TO_A_STEP) == ROWS_TO_A_STEP;
        sql.execute("UPDATE holding_window SET has_ends = ?", !more);
        return more;
    }

    /** A rollback into the blocks that an older version wrote can change a holding's outputs and leave its row. */
    static String undoAfter(long slot) {
        return """
                UPDATE holding SET oldest_position = NULL, oldest_index = NULL, newest_position = NULL, newest_index = NULL
                WHERE oldest_position IS NOT NULL AND (SELECT ends_from FROM holding_window) > %1$d;
                UPDATE holding_window SET ends_from = %1$d, has_ends = false WHERE ends_from > %1$d""".formatted(slot);
    }

    static Invariant invariant() {
        return Invariant.onceIndexed("Each holding of an asset has the ends of its outputs", range ->
                """
                SELECT since << 20 FROM holding held WHERE since + 0 BETWEEN %s AND %s AND %s AND (%s)
                  AND (oldest_position, oldest_index, newest_position, newest_index)::text
                      IS DISTINCT FROM (SELECT found::text FROM (%s) found)""".formatted(range.first(), range.last(), HAS_ENDS, READY, ENDS));
    }
}
