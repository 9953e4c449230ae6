package dev.kedge.store.upgrade;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.store.migration.DerivedTables;
import dev.kedge.store.migration.Migrator;
import dev.kedge.store.migration.RecordLayout;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.write.DeferredIndexes;
import java.sql.Connection;

/**
 * The schema in which a replay makes the new derived tables, beside the old ones. It comes first in the replay's search path, so
 * the ordinary write path finds the new tables there, and the record behind them. Nothing else changes until {@link #swap}.
 *
 * @param name of this schema, quoted
 * @param home the index's own schema, quoted
 */
record Workspace(Connection connection, String name, String home) {
    /**
     * With their drafts, the new tables take up to half as much again as old ones of the same layout. For other layouts, or unfinished
     * tables, it allows 1,800 bytes for each transaction, which is a quarter more than was measured.
     * Counting the transactions would take minutes, but each has 22 bytes in the key of tx_cbor.
     */
    private static final String BYTES_STILL_NEEDED = """
            SELECT greatest(0, greatest(1.5 * sum(bytes) FILTER (WHERE NOT is_new), pg_indexes_size(?::regclass) / 22 * 1800)
                               - coalesce(sum(bytes) FILTER (WHERE is_new), 0))::bigint
            FROM (SELECT pg_total_relation_size(oid), relnamespace <> to_regnamespace(?) FROM pg_class
                  WHERE relnamespace IN (to_regnamespace(?), to_regnamespace(?)) AND relname = ANY(?)) tables(bytes, is_new)""";

    private static final String SCAFFOLDING = """
            -- The format that is being replayed, and the last block done.
            CREATE TABLE replay (format integer NOT NULL, hash bytea, slot bigint, height bigint);
            INSERT INTO replay VALUES (%d);
            -- If this has rows, they take the place of the record's genesis funds.
            CREATE TABLE fund (position bigint PRIMARY KEY, cbor bytea NOT NULL);
            CREATE VIEW chain AS %s;
            CREATE VIEW block_with_totals AS %s;
            CREATE VIEW block_header AS %s;
            CREATE VIEW epoch_parameters AS %s;
            -- The files that the replayed ledger starts from. They take the place of those in the record.
            CREATE TABLE ledger_genesis AS %s;
            CREATE VIEW tx_cbor AS %s WHERE position >= 0 OR NOT EXISTS (SELECT FROM fund)
                UNION ALL SELECT position, cbor, NULL FROM fund""";

    private static final String TAKE_FUNDS = """
            DELETE FROM tx_cbor WHERE position < 0 AND EXISTS (SELECT FROM %1$s.fund);
            INSERT INTO tx_cbor (position, cbor) SELECT * FROM %1$s.fund;
            UPDATE block SET tx_count = (SELECT count(*) FROM %1$s.fund) WHERE slot < 0 AND EXISTS (SELECT FROM %1$s.fund)""";

    private static final String READERS = """
            SELECT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
            FROM pg_class, aclexplode(relacl) WHERE oid = 'tx'::regclass AND privilege_type = 'SELECT'""";

    /** The connection must not have entered it. */
    static Workspace of(Connection connection) {
        return Sql.of(
                        "SELECT quote_ident(('kedge_upgrade_of_' || current_schema())::name), quote_ident(current_schema())")
                .fetch(connection, row -> new Workspace(connection, row.getString(1), row.getString(2)))
                .get(0);
    }

    /** False also for a role that may not look into it. */
    boolean exists() {
        return Sql.of("SELECT WHERE has_schema_privilege(to_regnamespace(?), 'USAGE')", name)
                .exists(connection);
    }

    /** A replay cannot go on if an older version has migrated the record under it. */
    boolean isOf(int format) {
        return exists()
                && Sql.of("SELECT FROM " + name + ".replay WHERE format = ?", format)
                        .exists(connection);
    }

    long bytesStillNeeded() {
        return Sql.of(
                        BYTES_STILL_NEEDED,
                        home + ".tx_cbor",
                        home,
                        home,
                        name,
                        DerivedTables.names().toArray(String[]::new))
                .fetch(connection, row -> row.getLong(1))
                .get(0);
    }

    /** Starts it afresh, with empty tables whose B-trees are put off. */
    void create(int format) {
        if (!Sql.of("SELECT WHERE has_database_privilege(current_database(), 'CREATE')")
                .exists(connection)) {
            throw new KedgeException(
                    "An upgrade makes its new tables in a schema of their own, which this role may not create. Nothing was changed."
                            + " Let the database's owner run GRANT CREATE ON DATABASE for this role, until the upgrade is done.");
        }
        drop();
        execute("CREATE SCHEMA " + name);
        enter();
        RecordLayout layout = new RecordLayout(format);
        execute(SCAFFOLDING.formatted(
                format,
                layout.chain(home + ".chain"),
                layout.blocksWithTotals(home),
                layout.headers(home),
                layout.nodeParameters(home),
                layout.ledgerGenesis(home),
                layout.txCbor(home)));
        DerivedTables.create(connection);
        DeferredIndexes.defer(connection);
    }

    void enter() {
        execute("SET search_path = " + name + ", " + home);
    }

    void drop() {
        execute("DROP SCHEMA IF EXISTS " + name + " CASCADE");
    }

    /** Makes the replay start from these funds. It must not have replayed a block yet. */
    void replaceFunds(Genesis genesis) {
        Sql.of(
                        "INSERT INTO fund SELECT ? + place - 1, cbor FROM unnest(?::bytea[]) WITH ORDINALITY given(cbor, place)",
                        Position.firstOf(Point.GENESIS_SLOT),
                        genesis.funds().stream()
                                .map(fund -> fund.transaction().cbor())
                                .toArray(byte[][]::new))
                .execute(connection);
    }

    boolean replacesFunds() {
        return Sql.of("SELECT FROM " + name + ".fund LIMIT 1").exists(connection);
    }

    /** Whether the old tables are in a first sync, which the new ones then carry on. */
    boolean isHomeInFirstSync() {
        return Sql.of("SELECT FROM " + home + ".deferred_index LIMIT 1").exists(connection);
    }

    /** Puts the new tables in the place of the old ones, within the caller's transaction. The connection must not have entered. */
    void swap() {
        Migrator.lockOutReaders(connection);
        if (Sql.of("SELECT FROM " + name
                        + ".replay WHERE hash IS DISTINCT FROM (SELECT hash FROM block ORDER BY slot DESC LIMIT 1)")
                .exists(connection)) {
            throw new KedgeException(
                    "The upgrade lost the writer's lock, and another Kedge has written since. Start it again, and it resumes.");
        }
        for (String role : Sql.of(READERS).fetch(connection, row -> row.getString(1))) {
            execute("GRANT SELECT ON ALL TABLES IN SCHEMA " + name + " TO " + role);
            execute(
                    "GRANT SELECT ON ledger_genesis, nonce_gap, sent_tx, pending_state, watchlist, watch_change, watched, webhook TO "
                            + role);
        }
        execute(TAKE_FUNDS.formatted(name));
        execute("DELETE FROM ledger_genesis; INSERT INTO ledger_genesis TABLE " + name + ".ledger_genesis");
        execute("DROP VIEW " + name + ".block_with_totals");
        DerivedTables.drop(connection);
        DerivedTables.moveFrom(name, connection);
        drop();
        // A request that waited for the lock has a snapshot from before the swap, in which the record does not fit the
        // new tables.
        // A table that was rewritten is empty to such a snapshot, so the request is told to try again.
        execute("ALTER TABLE chain ALTER magic TYPE bigint USING magic + 0");
    }

    private void execute(String statements) {
        Sql.of(statements).execute(connection);
    }
}
