package dev.kedge.store.mints;

import dev.kedge.store.read.Statements;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.util.Map;

/** Reads the running totals of the mint table. */
public final class Supplies {
    private static final String QUERY = """
            SELECT id, supply FROM unnest(?::bigint[]) id,
            LATERAL (SELECT supply FROM mint WHERE asset_id = id AND position <= ? ORDER BY position DESC LIMIT 1) last""";

    private Supplies() {}

    /** The supply of each asset after the given position, by asset id. An asset not minted by then is left out. */
    public static Map<Long, BigInteger> asOf(Statements index, Long[] assetIds, long position) {
        return index.fetchMap(
                Sql.of(QUERY, assetIds, position),
                row -> row.getLong(1),
                row -> row.getBigDecimal(2).toBigIntegerExact());
    }
}
