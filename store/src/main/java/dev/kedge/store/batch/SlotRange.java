package dev.kedge.store.batch;

import dev.kedge.cardano.chain.Position;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The slots that one step of {@code verify} checks, and the rows in them as subqueries. Each subquery is planned by itself, so
 * it reads one range of an index whatever it is joined to.
 *
 * @param first an SQL expression, as is {@code last}
 */
public record SlotRange(String first, String last) {
    /** Beyond any chain's, so that a row which belongs to no block is in some range too. */
    public static final long LOWEST_SLOT = Position.slot(Long.MIN_VALUE);

    public static final long HIGHEST_SLOT = Position.slot(Long.MAX_VALUE);

    private static final String OUTPUT_COLUMNS = "position, index, address_id, payment_id, stake_id, lovelace";

    /** Every level of a {@link Lifetime} but 0. */
    private static final String LEVELS = IntStream.range(1, Long.SIZE)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(",", "'{", "}'::integer[]"));

    public static SlotRange of(long first, long last) {
        return new SlotRange("(" + first + ")::bigint", "(" + last + ")::bigint");
    }

    /** Of a table that has a slot. */
    public String blocks(String table) {
        return "(SELECT * FROM %s WHERE slot BETWEEN %s AND %s OFFSET 0)".formatted(table, first, last);
    }

    /** Of a table that has its rows' positions in an index, or their slots. */
    public String rows(String table) {
        return rows(table, "position");
    }

    public String rows(String table, String position) {
        return "(SELECT * FROM %s WHERE %s OFFSET 0)".formatted(table, holds(position, position));
    }

    /** The outputs that its transactions spent. */
    public String spent() {
        return "(SELECT * FROM spent_output WHERE %s OFFSET 0)"
                .formatted(holds("spent_position + 0", "spent_position"));
    }

    /** The outputs that its transactions created, whether they are spent or not. */
    public String created() {
        return """
                (SELECT %1$s FROM %2$s unspent
                 UNION ALL SELECT %1$s FROM %3$s in_own_block WHERE level = 0
                 UNION ALL (SELECT %1$s FROM spent_output WHERE level > 0 AND level::integer = ANY(%4$s) AND %5$s OFFSET 0))""".formatted(OUTPUT_COLUMNS, rows("utxo"), spent(), LEVELS, holds("position", "position"));
    }

    /** The outputs that the transaction at one position spent. */
    public static String spentBy(String position) {
        return "(SELECT * FROM spent_output WHERE spent_position + 0 = %1$s AND (spent_position >> 20) = (%1$s >> 20) OFFSET 0)"
                .formatted(position);
    }

    /** The outputs that it created, with the likeliest first. */
    public static String createdBy(String position) {
        return """
                ((SELECT %1$s FROM spent_output WHERE level > 0 AND level::integer = ANY(%2$s) AND position = %3$s OFFSET 0)
                 UNION ALL (SELECT %1$s FROM utxo WHERE position = %3$s OFFSET 0)
                 UNION ALL (SELECT %1$s FROM spent_output WHERE spent_position + 0 BETWEEN %3$s AND (%3$s | %4$d)
                            AND (spent_position >> 20) = (%3$s >> 20) AND position + 0 = %3$s OFFSET 0))""".formatted(OUTPUT_COLUMNS, LEVELS, position, Position.MAX_INDEX);
    }

    /** The position of the transaction that spent one output, if any did. */
    public static String spenderOf(String position, String index) {
        return """
                ((SELECT spent_position FROM spent_output
                  WHERE level > 0 AND level::integer = ANY(%1$s) AND position = %2$s AND index = %3$s OFFSET 0)
                 UNION ALL (SELECT spent_position FROM spent_output WHERE level = 0 AND spent_position + 0 BETWEEN %2$s AND (%2$s | %4$d)
                            AND (spent_position >> 20) = (%2$s >> 20) AND position + 0 = %2$s AND index = %3$s OFFSET 0))""".formatted(LEVELS, position, index, Position.MAX_INDEX);
    }

    private String holds(String indexedPosition, String position) {
        return "%1$s BETWEEN (%3$s << 20) AND (%4$s << 20) + %5$d AND (%2$s >> 20) BETWEEN %3$s AND %4$s"
                .formatted(indexedPosition, position, first, last, Position.MAX_INDEX);
    }
}
