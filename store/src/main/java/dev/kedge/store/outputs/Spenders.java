package dev.kedge.store.outputs;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.util.List;
import java.util.Map;

/** Finds who spent some outputs, and outputs by who spent them. */
public final class Spenders {
    /** The spender's position, spelt as spent_output's B-tree on it has it. */
    public static final String POSITION = "spent_position + 0";

    // An output that was spent in its own block has level 0, and only the spenders' index has it.
    private static final String QUERY = """
            SELECT found.* FROM unnest(?::bigint[]) creator(at), generate_series(1, ?) wanted_level, LATERAL (
                SELECT position, index, spent_position FROM spent_output
                WHERE level > 0 AND level::integer = wanted_level AND position = at OFFSET 0) found
            UNION ALL
            SELECT found.* FROM unnest(?::bigint[]) creator(at), LATERAL (
                SELECT position, index, spent_position FROM spent_output
                WHERE spent_position + 0 BETWEEN at AND (at | %d) AND position + 0 = at OFFSET 0) found""".formatted(Position.MAX_INDEX);

    private Spenders() {}

    /** The position of the spender of each of these transactions' outputs that is spent at the tip. */
    public static Map<RowKey, Long> of(Snapshot snapshot, List<Long> creators) {
        int levels = Lifetime.level(Point.GENESIS_SLOT, snapshot.tip().slot());
        return snapshot.fetchMap(
                Sql.of(QUERY, Sql.array(creators), levels, Sql.array(creators)),
                row -> new RowKey(row.getLong(1), row.getInt(2)),
                row -> row.getLong(3));
    }

    /** False for the spender of the vouchers that Allegra took: see {@link VoucherReturn}. */
    public static boolean isTransaction(long spender) {
        return Position.index(spender) != Position.MAX_INDEX;
    }

    static Sql laterThan(long slot) {
        return Sql.of(POSITION + " > ?", Position.lastOf(slot));
    }

    /** The table of the outputs that meet a condition on their spender. OFFSET 0 makes it start from that, whatever is asked outside. */
    static Sql outputs(Sql condition) {
        return Sql.of("(SELECT * FROM spent_output").then(" WHERE ", condition).then(" OFFSET 0) spent");
    }
}
