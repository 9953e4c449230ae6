package dev.kedge.store.mints;

import dev.kedge.store.read.Statements;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * What an asset's mints and burns come to at some point of the chain. It is read from the last row of mint_tally and the mints after it.
 */
public final class MintTally {
    /** The metadata label of CIP-25. */
    public static final BigInteger LABEL = BigInteger.valueOf(721);

    /** The condition that a row of mint is positive, and that its transaction has metadata under {@link #LABEL}. */
    public static final String IS_LABELLED =
            "quantity > 0 AND (SELECT %d = ANY(metadata_labels) FROM tx WHERE tx.position = mint.position)"
                    .formatted(LABEL);

    private static final String FROM_LAST_ROW = """
            FROM (SELECT ?::bigint[], ?::bigint) wanted(ids, last), unnest(ids) id
            LEFT JOIN LATERAL (SELECT * FROM mint_tally WHERE asset_id = id AND position <= last ORDER BY position DESC LIMIT 1) stored ON true""";
    private static final String LATER_MINTS =
            "FROM mint WHERE asset_id = id AND position > coalesce(stored.position, -1) AND position <= last";

    private static final String COUNTS =
            "SELECT id, coalesce(mints, 0) + (SELECT count(*) %s) %s".formatted(LATER_MINTS, FROM_LAST_ROW);

    /** {@code OFFSET 0} keeps the look-ups of transactions after the ordering, so they end at the newest that has the label. */
    private static final String LAST_LABELLED = """
            SELECT id, coalesce((SELECT position FROM (SELECT position, quantity %s ORDER BY position DESC OFFSET 0) mint
                                 WHERE %s ORDER BY position DESC LIMIT 1), last_labelled) %s""".formatted(LATER_MINTS, IS_LABELLED, FROM_LAST_ROW);

    private MintTally() {}

    /** By asset id, how many mints and burns each has had up to the position. */
    public static Map<Long, Long> counts(Statements index, Long[] assetIds, long position) {
        return byAsset(index, COUNTS, assetIds, position);
    }

    /** By asset id, the position of the latest mint up to the given one that {@link #IS_LABELLED}. An asset with none is left out. */
    public static Map<Long, Long> lastLabelled(Statements index, Long[] assetIds, long position) {
        return byAsset(index, LAST_LABELLED, assetIds, position);
    }

    private static Map<Long, Long> byAsset(Statements index, String query, Long[] assetIds, long position) {
        if (assetIds.length == 0) {
            return new HashMap<>();
        }
        Map<Long, Long> found = index.fetchMap(
                Sql.of(query, assetIds, position), row -> row.getLong(1), row -> row.getObject(2, Long.class));
        found.values().removeIf(Objects::isNull);
        return found;
    }
}
