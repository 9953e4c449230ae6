package dev.kedge.store.mints;

import java.math.BigInteger;
import java.util.Map;
import java.util.stream.Collectors;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/**
 * What an asset's mints and burns come to at some point of the chain. It is read from the last row of mint_tally and the mints after
 * it, so it is right however many of those rows an upgrade has filled.
 */
public final class MintTally {
    /** The metadata label of CIP-25. */
    public static final BigInteger LABEL = BigInteger.valueOf(721);

    /** The condition that a row of mint is positive, and that its transaction has metadata under {@link #LABEL}. */
    public static final String IS_LABELLED =
            "quantity > 0 AND (SELECT %d = ANY(metadata_labels) FROM tx WHERE tx.position = mint.position)"
                    .formatted(LABEL);

    private static final String FROM_LAST_ROW = """
            FROM unnest({0}) id
            LEFT JOIN LATERAL (SELECT * FROM mint_tally WHERE asset_id = id AND position <= {1} ORDER BY position DESC LIMIT 1) stored ON true""";
    private static final String LATER_MINTS =
            "FROM mint WHERE asset_id = id AND position > coalesce(stored.position, -1) AND position <= {1}";

    private static final String COUNTS =
            "SELECT id, coalesce(mints, 0) + (SELECT count(*) %s) %s".formatted(LATER_MINTS, FROM_LAST_ROW);

    /** {@code OFFSET 0} keeps the look-ups of transactions after the ordering, so they end at the newest that has the label. */
    private static final String LAST_LABELLED = """
            SELECT id, coalesce((SELECT position FROM (SELECT position, quantity %s ORDER BY position DESC OFFSET 0) mint
                                 WHERE %s ORDER BY position DESC LIMIT 1), last_labelled) %s""".formatted(LATER_MINTS, IS_LABELLED, FROM_LAST_ROW);

    private MintTally() {}

    /** By asset id, how many mints and burns each has had up to the position. */
    public static Map<Long, Long> counts(DSLContext sql, Long[] assetIds, long position) {
        return byAsset(sql, COUNTS, assetIds, position);
    }

    /** By asset id, the position of the latest mint up to the given one that {@link #IS_LABELLED}. An asset with none is left out. */
    public static Map<Long, Long> lastLabelled(DSLContext sql, Long[] assetIds, long position) {
        return byAsset(sql, LAST_LABELLED, assetIds, position);
    }

    private static Map<Long, Long> byAsset(DSLContext sql, String query, Long[] assetIds, long position) {
        if (assetIds.length == 0) {
            return Map.of();
        }
        return sql.fetch(query, DSL.val(assetIds), DSL.val(position)).stream()
                .filter(row -> row.get(1) != null)
                .collect(Collectors.toMap(row -> row.get(0, Long.class), row -> row.get(1, Long.class)));
    }
}
