package dev.kedge.store.holdings;

import static dev.kedge.store.jooq.Tables.DEFERRED_INDEX;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Set;

/** Looks up the oldest and newest outputs of the holdings that have spent one of the two, and kept others. */
final class MissingEnds {
    private static final String HAS_ENDS = "role <> 1 AND place <> ''";

    private static final Set<String> NEEDED_TREES =
            Set.of("holding_output_address_read", "holding_output_stake_read", "holding_missing_ends_read");

    private static final String ONE_END = """
            (SELECT listed.* FROM unnest(nodes) wanted_node, LATERAL (
                SELECT position, index FROM holding_output
                WHERE %1$s = held.owner_id AND key_id + 0 = asset AND node = wanted_node
                  AND position < coalesce(first_position_of(held.until), 1::bigint << 62) AND coalesce(until >= held.until, true)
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
            FROM (SELECT ctid AS row_id, * FROM holding WHERE oldest_position IS NULL AND %s OFFSET 0) held,
                LATERAL (%s) found(first, first_index, last, last_index)
            WHERE holding.ctid = row_id""".formatted(HAS_ENDS, ENDS);

    private MissingEnds() {}

    /** Does nothing until a first sync has built the B-trees that it reads. */
    static void fill(Connection connection) {
        if (!Sessions.sql(connection).fetchExists(DEFERRED_INDEX, DEFERRED_INDEX.NAME.in(NEEDED_TREES))) {
            Sql.of(FILL).execute(connection);
        }
    }

    static Invariant invariant() {
        return Invariant.onceIndexed("Each holding of an asset has the ends of its outputs", range ->
                """
                SELECT first_position_of(since) FROM holding held WHERE %s AND %s
                  AND (oldest_position, oldest_index, newest_position, newest_index)::text
                      IS DISTINCT FROM (SELECT found::text FROM (%s) found)""".formatted(range.hasSlot("since + 0"), HAS_ENDS, ENDS));
    }
}
