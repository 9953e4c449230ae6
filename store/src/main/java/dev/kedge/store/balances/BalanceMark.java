package dev.kedge.store.balances;

import dev.kedge.cardano.Point;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row of balance_mark: what an owner of many outputs held at the end of one block. {@link BalanceReplay} leads from it to a later
 * block. Every mark is true by itself, so which blocks have one decides only what an answer costs.
 *
 * @param packed null where the balance has so many lines that adding the outputs up costs about as much as reading it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record BalanceMark(OwnerId owner, Balance.Detail detail, long slot, long spacing, byte @Nullable [] packed) {

    /** The slot that is before all outputs. */
    public static final long START = Point.GENESIS_SLOT - 1;

    private static final String LATEST = """
            SELECT owner_id, role, detail, slot, spacing, balance, n
            FROM unnest(?::bigint[], ?::smallint[], ?::smallint[], ?::bigint[]) WITH ORDINALITY wanted(id, wanted_role, wanted_detail, last, n),
            LATERAL (SELECT * FROM balance_mark WHERE owner_id = id AND role = wanted_role AND detail = wanted_detail AND slot <= last
                     ORDER BY slot DESC LIMIT 1) mark""";

    /** One owner's marks of one detail. */
    public record Series(OwnerId owner, Balance.Detail detail) {}

    /** Stands in for a series' mark before its first. */
    public static BalanceMark none(Series series) {
        return new BalanceMark(series.owner, series.detail, START, 0, null);
    }

    /** The last mark of each series up to a slot, in the same order. */
    public static List<BalanceMark> latest(Connection connection, List<Series> wanted, long slot) {
        Map<Series, BalanceMark> found = Sql.of(
                        LATEST,
                        Sql.array(wanted, series -> series.owner.id()),
                        Sql.ints(wanted, series -> series.owner.role().number()),
                        Sql.ints(wanted, series -> series.detail.number()),
                        Sql.array(wanted, series -> slot))
                .lookUp(connection, wanted, BalanceMark::of);
        return wanted.stream()
                .map(series -> found.getOrDefault(series, none(series)))
                .toList();
    }

    /** Reads a row that starts with owner_id, role, detail, slot, spacing and balance. */
    static BalanceMark of(ResultSet row) throws SQLException {
        return new BalanceMark(
                new OwnerId(row.getLong(1), OwnerId.Role.of(row.getInt(2))),
                Balance.Detail.of(row.getInt(3)),
                row.getLong(4),
                row.getLong(5),
                row.getBytes(6));
    }

    /** The slot that a replay from this mark starts after. */
    public long knownSlot() {
        return packed == null ? START : slot;
    }
}
