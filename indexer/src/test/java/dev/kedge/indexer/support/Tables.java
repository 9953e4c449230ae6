package dev.kedge.indexer.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.transactions.StoredCbor;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.jooq.DSLContext;

/** Digests what a database holds of the chain, for comparing two. A table added later joins by itself. */
public final class Tables {
    /** These tell how the index got where it is. */
    private static final Set<String> NOT_OF_THE_CHAIN = Set.of(
            "orphan",
            "epoch_parameters",
            "sync_state",
            "kedge_migration",
            "history_run",
            "tx_cbor",
            "tx_dictionary",
            "holding",
            "holding_output",
            "holding_window");

    private Tables() {}

    public static Map<String, String> of(DatabaseUrl url) {
        return Sessions.read(url, sql -> {
            Map<String, String> digests = digests(sql, NOT_OF_THE_CHAIN);
            digests.put(
                    "current holdings",
                    digest(
                            sql,
                            "SELECT (owner_id, role, place, quantity, outputs, payment_id, stake_id, policy_id, asset_id,"
                                    + " oldest_position, oldest_index, newest_position, newest_index)::text FROM holding WHERE node = 0"));
            digests.put("current holding outputs", digest(sql, "SELECT t::text FROM holding_output t WHERE node = 0"));
            digests.put("tx_cbor", sql.connectionResult(Tables::transactionBytes));
            digests.put("indexes", digest(sql, "SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'"));
            assertThat(digests).containsKeys("block", "history", "utxo");
            return digests;
        });
    }

    /** Digests every row of every table as it is stored, in any format. */
    public static Map<String, String> rowsOf(DatabaseUrl url) {
        return Sessions.read(url, sql -> digests(sql, Set.of()));
    }

    private static Map<String, String> digests(DSLContext sql, Set<String> leftOut) {
        Map<String, String> digests = new TreeMap<>();
        for (String table : sql.fetch(
                        "SELECT table_name::text FROM information_schema.tables WHERE table_schema = 'public'")
                .getValues(0, String.class)) {
            if (!leftOut.contains(table)) {
                digests.put(table, digest(sql, "SELECT t::text FROM " + table + " t"));
            }
        }
        return digests;
    }

    private static String transactionBytes(Connection connection) throws SQLException {
        CRC32 digest = new CRC32();
        int rows = 0;
        try (Statement statement = connection.createStatement();
                ResultSet row =
                        statement.executeQuery("SELECT position, " + StoredCbor.COLUMNS + " FROM tx_cbor ORDER BY 1")) {
            for (; row.next(); rows++) {
                digest.update(row.getString(1).getBytes(UTF_8));
                digest.update(StoredCbor.read(row, 2));
            }
        }
        return rows + " rows, " + digest.getValue();
    }

    private static String digest(DSLContext sql, String rows) {
        return sql.fetchSingle("SELECT count(*) || ' rows, ' || coalesce(sum(hashtextextended(line, 0)), 0) FROM ("
                        + rows + ") lines(line)")
                .get(0, String.class);
    }
}
