package dev.kedge.store.pool;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.holdings.HoldingWindow;
import dev.kedge.store.sql.Sql;
import java.util.Optional;

/**
 * Where the index stands. A tip commits to its whole past, so two snapshots of the same version hold the same rows.
 *
 * @param building whether a first sync has indexes left to build
 * @param edition changes whenever the index's origin does, and whenever an upgrade swaps its tables for new ones
 */
record IndexVersion(BlockRef tip, boolean building, String edition, HoldingWindow holdings) {
    /** It locks the block table first, as an upgrade does, and names a column that no older format has. */
    private static final Sql QUERY = Sql.of("""
            SELECT hash, tip.slot, height, EXISTS (SELECT FROM deferred_index), chain::text || 'holding_window'::regclass::oid,
                   horizon, holding_window.slot
            FROM (SELECT * FROM block ORDER BY slot DESC LIMIT 1) tip, chain, holding_window WHERE started_after IS NOT NULL""");

    static Optional<IndexVersion> read(Lease lease) {
        return lease.fetchFirst(
                QUERY,
                row -> new IndexVersion(
                        new BlockRef(new Hash(row.getBytes(1)), row.getLong(2), row.getLong(3)),
                        row.getBoolean(4),
                        row.getString(5),
                        new HoldingWindow(row.getLong(6), row.getLong(7))));
    }
}
