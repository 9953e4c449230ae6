package dev.kedge.store.pool;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.holdings.HoldingWindow;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where the index stands. A tip commits to its whole past, so two snapshots of the same version hold the same rows.
 *
 * @param building whether a first sync has indexes left to build
 * @param start the block that the index was started after
 * @param matchDigest null for a full index
 * @param backfills the indexes that an upgrade is still filling, each with its next position after a space
 * @param pendingTrees the B-trees that an upgrade has yet to build
 */
public record IndexVersion(
        BlockRef tip,
        boolean building,
        Hash start,
        boolean genesisChecked,
        List<String> backfills,
        List<String> pendingTrees,
        HoldingWindow holdings,
        @Nullable Hash matchDigest) {
    private static final Sql QUERY = Sql.of("""
            SELECT hash, tip.slot, height, EXISTS (SELECT FROM deferred_index), start_hash, genesis_checked,
                   (SELECT string_agg(name || ' ' || next_position, ',') FROM (SELECT * FROM backfill ORDER BY name) pending),
                   horizon, holding_window.slot, match_digest, (SELECT string_agg(name, ',') FROM pending_index)
            FROM (SELECT * FROM block ORDER BY slot DESC LIMIT 1) tip, chain, holding_window""");

    public static Optional<IndexVersion> read(Connection connection) {
        return QUERY.fetch(connection, IndexVersion::of).stream().findFirst();
    }

    /** From a row that starts with hash, slot and height. */
    public static BlockRef block(ResultSet row) throws SQLException {
        return new BlockRef(new Hash(row.getBytes(1)), row.getLong(2), row.getLong(3));
    }

    public boolean isFilling(String index) {
        return backfills.stream().anyMatch(backfill -> backfill.startsWith(index + " "));
    }

    private static List<String> split(@Nullable String names) {
        return names == null ? List.of() : List.of(names.split(","));
    }

    private static IndexVersion of(ResultSet row) throws SQLException {

        byte[] digest = row.getBytes(10);
        return new IndexVersion(
                block(row),
                row.getBoolean(4),
                new Hash(row.getBytes(5)),
                row.getBoolean(6),
                split(row.getString(7)),
                split(row.getString(11)),
                new HoldingWindow(row.getLong(8), row.getLong(9)),
                digest == null ? null : new Hash(digest));
    }
}
