package dev.kedge.api.store;

import dev.kedge.cardano.Hash;
import dev.kedge.schema.BlockRef;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;

/**
 * Where the index stands. A tip commits to its whole past, so two snapshots with the same head hold the same rows.
 *
 * @param building whether a first sync has indexes left to build
 * @param start the block that the index was started after
 */
record Head(BlockRef tip, boolean building, Hash start) {
    private static final Sql QUERY = Sql.of("""
            SELECT hash, slot, height, EXISTS (SELECT FROM deferred_index), (SELECT start_hash FROM chain)
            FROM block ORDER BY slot DESC LIMIT 1""");

    static Optional<Head> read(Connection connection) {
        return QUERY
                .fetch(connection, row -> new Head(block(row), row.getBoolean(4), new Hash(row.getBytes(5))))
                .stream()
                .findFirst();
    }

    /** From a row that starts with hash, slot and height. */
    static BlockRef block(ResultSet row) throws SQLException {
        return new BlockRef(new Hash(row.getBytes(1)), row.getLong(2), row.getLong(3));
    }
}
