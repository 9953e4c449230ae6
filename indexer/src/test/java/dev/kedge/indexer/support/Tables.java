package dev.kedge.indexer.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.holdings.HoldingEntries;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.transactions.StoredCbor;
import dev.kedge.store.write.Indexes;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.zip.CRC32;
import org.jooq.DSLContext;

/** Digests what a database holds of the chain, for comparing two. A table added later joins by itself. */
public final class Tables {
    /** These tell how the index got where it is. */
    private static final Set<String> NOT_OF_THE_CHAIN = Set.of(
            "orphan",
            "epoch_parameters",
            "sync_state",
            "pending_state",
            "sent_tx",
            "watchlist",
            "watch_change",
            "watched",
            "webhook",
            "kedge_migration",
            "draft",
            "tx_cbor",
            "tx_dictionary",
            "holding",
            "holding_change",
            "holding_window");

    private Tables() {}

    public static Map<String, String> of(DatabaseUrl url) {
        return Sessions.read(url, sql -> {
            Map<String, String> digests = digests(sql, NOT_OF_THE_CHAIN);
            sql.connection(connection -> {
                Indexes.TREES.stream()
                        .map(Tree::table)
                        .filter(digests::containsKey)
                        .forEach(table -> digests.put(table, entries(connection, table, Stretch.ALL)));
                digests.put(
                        "current holdings",
                        entries(
                                connection,
                                "holding",
                                Stretch.startingWith(Fields.of(Lifetime.CURRENT).done())));
            });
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

    /** Where leaves end depends on the batches. So does the slot since which a holding has been the same, once that is below the window. */
    private static String entries(Connection connection, String table, Stretch stretch) {
        CRC32 digest = new CRC32();
        LongAdder count = new LongAdder();
        Leaves.on(connection).forEachPart(Tree.of(table), stretch, part -> {
            count.add(part.size());
            part.forEach(
                    entry -> digest.update(table.equals("holding") ? HoldingEntries.withoutFirstSlot(entry) : entry));
        });
        return count + " entries, " + digest.getValue();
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
