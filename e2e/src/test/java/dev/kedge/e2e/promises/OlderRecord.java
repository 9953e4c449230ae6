package dev.kedge.e2e.promises;

import dev.kedge.api.support.TestIndex;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.TestDatabase;
import dev.kedge.store.migration.Migrator;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.StoredCbor;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;

/**
 * Gives any chain the record that an older format would have of it, which is all that an upgrade reads. The chains that the releases
 * themselves stored do not obey the ledger.
 */
final class OlderRecord {
    private static final List<String> TABLES = List.of("chain", "block", "block_header", "genesis_parameters");

    private OlderRecord() {}

    /** The caller drops its database. */
    static TestIndex of(DatabaseUrl current, int format) throws SQLException, IOException {
        TestIndex older = new TestIndex(TestDatabase.filled(
                "format " + format,
                url -> Flyway.configure()
                        .dataSource(url.dataSource())
                        .table(Migrator.HISTORY_TABLE)
                        .locations("classpath:dev/kedge/store/migration")
                        .target(String.valueOf(format))
                        .load()
                        .migrate()));
        try (Connection from = current.connect();
                Connection to = older.url.connect()) {
            for (String table : TABLES) {
                copy(table, from, to);
            }
            List<Map.Entry<Long, byte[]>> transactions = Sql.of(
                            "SELECT position, " + StoredCbor.COLUMNS + " FROM tx_cbor")
                    .fetch(from, row -> Map.entry(row.getLong(1), StoredCbor.read(row, 2)));
            Sql.of(
                            "INSERT INTO tx_cbor (position, cbor) SELECT * FROM unnest(?::bigint[], ?::bytea[])",
                            Sql.array(transactions, Map.Entry::getKey),
                            Sql.bytes(transactions, Map.Entry::getValue))
                    .execute(to);
        }
        return older;
    }

    private static void copy(String table, Connection from, Connection to) throws SQLException, IOException {
        List<String> columns = Sql.of(
                        "SELECT attname FROM pg_attribute WHERE attrelid = to_regclass(?) AND attnum > 0 AND NOT attisdropped ORDER BY attnum",
                        table)
                .fetch(to, row -> row.getString(1));
        if (!columns.isEmpty()) {
            StringWriter rows = new StringWriter();
            copying(from)
                    .copyOut(
                            "COPY %s (%s) TO STDOUT"
                                    .formatted(
                                            table, String.join(", ", columns).replace("start_hash", "started_after")),
                            rows);
            copying(to).copyIn("COPY " + table + " FROM STDIN", new StringReader(rows.toString()));
        }
    }

    private static CopyManager copying(Connection connection) throws SQLException {
        return connection.unwrap(PGConnection.class).getCopyAPI();
    }
}
