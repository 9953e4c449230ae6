package dev.kedge.store.write;

import static dev.kedge.store.jooq.Tables.DEFERRED_INDEX;

import dev.kedge.cardano.Plural;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jooq.DSLContext;
import org.jooq.exception.DataAccessException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts off the indexes that writing does not need. Their definitions wait in a table, and each leaves it in the
 * transaction that builds it, so a crash at any moment loses nothing and the API knows when it may answer.
 *
 * @param catchUp brings the tables that are made from others up to date, once they have the B-trees for that
 */
public record DeferredIndexes(WriterSession session, Runnable catchUp) {
    private static final Logger LOG = LoggerFactory.getLogger(DeferredIndexes.class);

    /** A first sync deletes or replaces most of the rows that it writes to these tables, so it ends by copying the rest. */
    private static final List<String> REWRITTEN_OFTEN = List.of("utxo", "asset_name", "mint_tally");

    private static final String REWRITTEN_TO_CATCH_UP = "holding";
    private static final long WORTH_COMPACTING_BYTES = 1 << 20;

    private static final String ORDER_TO_COMPACT_IN = """
            SELECT quote_ident(relname) FROM pg_index JOIN pg_class ON pg_class.oid = indexrelid
            WHERE indrelid = ?::regclass AND indpred IS NULL AND pg_table_size(indrelid) > ? ORDER BY indisprimary DESC, relname LIMIT 1""";

    /** A definition leaves out its schema, because an upgrade moves the tables to another. */
    private static final Sql DEFER = Sql.of("""
            INSERT INTO deferred_index SELECT indexname, replace(indexdef, ' ON ' || quote_ident(schemaname) || '.', ' ON ')
            FROM pg_indexes WHERE schemaname = current_schema() AND indexname ~ '_(read|undo)$'
            RETURNING quote_ident(name)""");

    /** Drops them within the caller's transaction. */
    public static void defer(Connection connection) {
        for (String name : DEFER.fetch(connection, row -> row.getString(1))) {
            Sql.of("DROP INDEX " + name).execute(connection);
        }
    }

    List<String> pending() {
        return session.get(() -> session.sql()
                .select(DEFERRED_INDEX.NAME)
                .from(DEFERRED_INDEX)
                .orderBy(DEFERRED_INDEX.NAME)
                .fetch(DEFERRED_INDEX.NAME));
    }

    /** A rollback needs these alone. They grow at one end, so they cost the rest of a first sync little. */
    public void buildForUndo() {
        buildForUndoAnd(Set.of());
    }

    void buildForUndoAnd(Set<String> others) {
        buildAndCatchUp(pending().stream()
                .filter(name -> name.endsWith("_undo") || others.contains(name))
                .toList());
    }

    /** The writer sees to the tables that are made from others, while a second session starts on the rest. Then they share those. */
    public void buildAll() {
        List<String> pending = pending();
        if (pending.isEmpty()) {
            return;
        }
        LOG.info("Building {}", Plural.of(pending.size(), "index"));
        List<String> own =
                pending.stream().filter(Indexes.NEEDED_TO_CATCH_UP::contains).toList();
        List<String> shared =
                pending.stream().filter(name -> !own.contains(name)).toList();
        if (!own.isEmpty()) {
            session.runSlowly(() -> REWRITTEN_OFTEN.forEach(this::compact));
        }
        // The writer keeps the last one for itself, so that nothing is served before it has compacted the tables.
        Connection second = startSecondSession(shared.subList(0, Math.max(0, shared.size() - 1)));
        try {
            buildAndCatchUp(own);
            if (!shared.isEmpty()) {
                session.runSlowly(() -> compact(REWRITTEN_TO_CATCH_UP));
            }
            // Catching up reads none of these, so it has nothing more to do.
            shared.stream()
                    .sorted(Comparator.reverseOrder())
                    .forEach(name -> session.runSlowly(() -> build(session.sql(), name)));
        } finally {
            if (second != null) {
                WriterSession.abort(second);
            }
        }
    }

    /** Null if the server has no room for one. Whatever it fails to build is left to the writer. */
    private @Nullable Connection startSecondSession(List<String> names) {
        try {
            Connection second = session.connectAlike();
            Thread thread = new Thread(() -> buildOn(Sessions.sql(second), names), "build");
            thread.setDaemon(true);
            thread.start();
            return second;
        } catch (DatabaseException refused) {
            LOG.info("Building them on one session: {}", refused.getMessage());
            return null;
        }
    }

    private static void buildOn(DSLContext second, List<String> names) {
        try {
            // If this process freezes before a commit, the writer that takes over needs the locks.
            second.execute("SET idle_in_transaction_session_timeout = '30s'");
            names.forEach(name -> second.transaction(one -> build(one.dsl(), name)));
        } catch (DataAccessException e) {
            LOG.debug("The second session has stopped building", e);
        }
    }

    /** Copies a table's live rows, in the order of its primary key or else of its first whole B-tree. */
    void compact(String table) {
        Sql.of(ORDER_TO_COMPACT_IN, table, WORTH_COMPACTING_BYTES)
                .fetchOne(session.connection(), row -> row.getString(1))
                .ifPresent(index ->
                        Sql.of("CLUSTER %s USING %s".formatted(table, index)).execute(session.connection()));
    }

    private void buildAndCatchUp(List<String> names) {
        if (!names.isEmpty()) {
            session.runSlowly(() -> Indexes.settle(session.connection()));
        }
        for (String name : names) {
            session.runSlowly(() -> {
                build(session.sql(), name);
                catchUp.run();
            });
        }
    }

    /** If the other session has taken this one, the lock on its row makes it wait for that. */
    private static void build(DSLContext sql, String name) {
        sql.deleteFrom(DEFERRED_INDEX)
                .where(DEFERRED_INDEX.NAME.eq(name))
                .returningResult(DEFERRED_INDEX.DEFINITION)
                .fetchOptional()
                .ifPresent(row -> sql.execute(row.value1()));
    }
}
