package dev.kedge.store.pool;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.holdings.HoldingWindow;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where the index stands. A tip commits to its whole past, so two snapshots of the same version hold the same rows. It does not fix
 * what is stored between blocks: a node's parameters, the sync state, headers that fill a gap, and a fault that an audit finds.
 *
 * @param edition changes whenever the index's origin does, and whenever an upgrade swaps its tables for new ones
 */
record IndexVersion(
        Stamp stamp,
        BlockRef tip,
        String edition,
        HoldingWindow holdings,
        @Nullable BlockRef prunedTo) {
    /** It locks the block table first, as an upgrade does, and names a column that no older format has. */
    private static final String SELECT = """
            SELECT hash, chain.xmin, holding_window.xmin, EXISTS (SELECT FROM deferred_index)%s
            FROM (SELECT * FROM block ORDER BY slot DESC LIMIT 1) tip, chain, holding_window WHERE started_after IS NOT NULL""";

    private static final Sql QUERY = Sql.of(SELECT.formatted(
            ", tip.slot, height, chain::text || 'holding_window'::regclass::oid, horizon, holding_window.slot"
                    + ", (SELECT hash FROM pruned), (SELECT slot FROM pruned), (SELECT height FROM pruned)"));

    /**
     * The least that tells one version from another. It has the transactions that last wrote two rows, since a fork that returns to
     * the same tip leaves the same entries in other leaves.
     *
     * @param building whether a first sync has indexes left to build
     */
    record Stamp(Hash tip, long chainWriter, long windowWriter, boolean building) {
        static final Sql QUERY = Sql.of(SELECT.formatted(""));

        static Stamp of(ResultSet row) throws SQLException {
            return new Stamp(new Hash(row.getBytes(1)), row.getLong(2), row.getLong(3), row.getBoolean(4));
        }
    }

    static Optional<IndexVersion> read(Connection connection) {
        return QUERY.fetchOne(connection, row -> {
            Stamp stamp = Stamp.of(row);
            return new IndexVersion(
                    stamp,
                    new BlockRef(stamp.tip, row.getLong(5), row.getLong(6)),
                    row.getString(7),
                    new HoldingWindow(row.getLong(8), row.getLong(9)),
                    row.getBytes(10) == null
                            ? null
                            : new BlockRef(new Hash(row.getBytes(10)), row.getLong(11), row.getLong(12)));
        });
    }
}
