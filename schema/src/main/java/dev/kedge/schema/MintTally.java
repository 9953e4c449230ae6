package dev.kedge.schema;

import java.math.BigInteger;
import java.util.Map;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * What an asset's mints and burns come to at some point of the chain. It is read from the last row of mint_tally and the mints after
 * it, so it is right however many of those rows an upgrade has filled.
 *
 * @param mints how many mints and burns
 * @param lastLabelled the position of the latest positive mint that has metadata under {@link #LABEL}, whatever that says
 */
public record MintTally(long mints, @Nullable Long lastLabelled) {
    public static final MintTally NONE = new MintTally(0, null);

    /** The metadata label of CIP-25. */
    public static final BigInteger LABEL = BigInteger.valueOf(721);

    private static final String QUERY = """
            SELECT id, coalesce(mints, 0) + later.count, greatest(last_labelled, later.labelled)
            FROM unnest({0}) id
            LEFT JOIN LATERAL (SELECT * FROM mint_tally WHERE asset_id = id AND position <= {1} ORDER BY position DESC LIMIT 1) stored ON true,
            LATERAL (SELECT count(*), max(position) FILTER (
                         WHERE quantity > 0 AND (SELECT %d = ANY(metadata_labels) FROM tx WHERE tx.position = mint.position)) AS labelled
                     FROM mint WHERE asset_id = id AND position > coalesce(stored.position, -1) AND position <= {1}) later""".formatted(LABEL);

    /** Of each of these assets after the given position, by asset id. */
    public static Map<Long, MintTally> asOf(DSLContext sql, Long[] assetIds, long position) {
        return sql.resultQuery(QUERY, DSL.val(assetIds), DSL.val(position))
                .fetchMap(
                        row -> row.get(0, Long.class),
                        row -> new MintTally(row.get(1, Long.class), row.get(2, Long.class)));
    }

    /** With one more mint or burn, at this position. */
    public MintTally plus(long position, boolean labelled) {
        return labelled ? new MintTally(mints + 1, position) : new MintTally(mints + 1, lastLabelled);
    }
}
