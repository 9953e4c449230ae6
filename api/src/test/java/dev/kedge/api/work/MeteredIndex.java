package dev.kedge.api.work;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.Api;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.Keys;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestLedger;
import dev.kedge.api.support.TestSettings;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.indexer.support.Following;
import dev.kedge.query.access.Ticket;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.TestDatabase;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jooq.DSLContext;

/** An index of a {@link BusyChain} or a {@link BusyLedger} with a node and an API, which tells the {@link Work} of each request. */
final class MeteredIndex implements AutoCloseable {
    /** Small, so that the smaller chain too has more rows than a request of v1 may scan. */
    private static final int SCAN_BUDGET = 50;

    /**
     * Every transaction starts by reading this table. Its session then reports its counts before it tells Kedge that it is done, and has
     * no limit for a statement, at which Kedge would start the request again.
     */
    private static final String REPORT_AT_ONCE = """
            ALTER TABLE holding_window RENAME TO stored_window;
            CREATE VIEW holding_window AS
            SELECT stored_window.*, stored_window.xmin FROM stored_window, pg_stat_force_next_flush(), set_config('statement_timeout', '0', true)""";

    /**
     * Payments and watchlists are written by sessions that read no version. Left alone, such a session reports after ten idle seconds,
     * and its work would count against whichever request is measured then.
     */
    private static final String REPORT_WRITES_AT_ONCE = """
            CREATE FUNCTION report() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_stat_force_next_flush(); RETURN NULL; END'""";

    /**
     * It leaves out the list of B-trees to build. The first request passes those of its deleted entries that nothing has passed yet, and
     * their number depends on which of two sessions built which B-tree.
     */
    private static final String COUNTS = """
            SELECT sum(pg_stat_get_tuples_returned(oid))::bigint, sum(pg_stat_get_blocks_fetched(oid))::bigint,
                   sum(pg_stat_get_numscans(oid))::bigint
            FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relname NOT LIKE 'deferred_index%'""";

    /** @param items how many the answer lists; 1 if it is no list */
    record Measured(int status, int items, Work work) {}

    private final TestIndex index = new TestIndex(TestDatabase.quiet());
    private final TestLedger node = new TestLedger();
    private final Connection observer = Sessions.connect(index.url);
    private final Api api;
    private final Http http;

    MeteredIndex(BusyChain chain) {
        this(
                chain.genesis,
                chain.blocks,
                List.of(ProtocolParameters.decode(chain.busyEpoch, NumberedParameters.conway())));
    }

    MeteredIndex(BusyLedger ledger) {
        this(ledger.chain.genesis, ledger.chain.blocks(), List.of());
    }

    MeteredIndex(Genesis genesis, List<ForgedBlock> blocks, List<ProtocolParameters> parameters) {
        DSLContext sql = Sessions.sql(observer);
        List<String> tables = sql.fetch("SELECT tablename::text FROM pg_tables WHERE schemaname = 'public'")
                .getValues(0, String.class);
        tables.forEach(table -> sql.execute("ALTER TABLE " + table + " SET (autovacuum_enabled = false)"));
        index.writer().startAtGenesis(genesis, true);
        index.append(blocks);
        index.writer().buildIndexes();
        parameters.forEach(index.writer()::store);
        // A session reports what it has read at the latest as it ends.
        index.closeWriter();
        Following.eventually(
                () -> sql.fetchSingle("SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()")
                                .get(0, int.class)
                        == 1);
        sql.execute(REPORT_WRITES_AT_ONCE);
        tables.forEach(table -> sql.execute(
                "CREATE TRIGGER report BEFORE INSERT OR UPDATE OR DELETE ON " + table + " EXECUTE FUNCTION report()"));
        sql.execute(REPORT_AT_ONCE);
        sql.execute("SELECT pg_stat_force_next_flush()");
        blocks.forEach(block -> node.add(block, NumberedParameters.conway(), Map.of()));
        api = new Api(
                index.url,
                TestSettings.of(
                        0,
                        SCAN_BUDGET,
                        1,
                        HealthThresholds.DEFAULT,
                        TestIndex.accessFile(Keys.RULES),
                        node.settings(Duration.ofMinutes(1))),
                TestSettings.STOPPED_CLOCK);
        http = new Http(api.port()).withKey(Keys.OWNER);
    }

    Api api() {
        return api;
    }

    void gatherStatistics() {
        Sessions.sql(observer).execute("ANALYZE");
        Sessions.sql(observer).execute("SELECT pg_stat_force_next_flush()");
    }

    Measured measure(Case request) {
        Function<Http, Http.Answer> call = request.prepare().apply(http);
        Work before = counts();
        Http.Answer answer = call.apply(http);
        return new Measured(answer.status(), itemsIn(answer.body()), counts().minus(before));
    }

    /** Measures a look-up that no single request can make, such as one as of a walk's block below the tip. */
    Work measure(Function<Snapshot, ?> lookUp) {
        try (Snapshots snapshots = Snapshots.single(index.url)) {
            Work before = counts();
            long entries = snapshots.read(Ticket.UNRESTRICTED, snapshot -> {
                Object unused = lookUp.apply(snapshot);
                return snapshot.leaves().entriesRead();
            });
            Work counted = counts().minus(before);
            return new Work(counted.rows(), counted.buffers(), counted.scans(), entries, counted.snapshots());
        }
    }

    @Override
    public void close() throws SQLException, IOException {
        try (index;
                node;
                observer) {
            api.close();
        }
        TestDatabase.drop(index.url);
    }

    private Work counts() {
        // A request borrows a connection for each of its snapshots.
        long snapshots = api.meters().get("hikaricp.connections.usage").timer().count();
        return Sessions.sql(observer)
                .fetchSingle(COUNTS)
                .map(row -> new Work(
                        row.get(0, long.class),
                        row.get(1, long.class),
                        row.get(2, long.class),
                        (long) api.meters()
                                .get("kedge.packed.entries")
                                .functionCounter()
                                .count(),
                        snapshots));
    }

    /** Carp wraps most of its lists in an object with one member. */
    private static int itemsIn(JsonNode body) {
        JsonNode list = body.has("items")
                ? body.get("items")
                : body.isObject() && body.size() == 1 ? body.elements().next() : body;
        return list.isArray() ? list.size() : 1;
    }
}
