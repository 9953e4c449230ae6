package dev.kedge.store.write;

import static dev.kedge.store.jooq.Tables.DEFERRED_INDEX;

import dev.kedge.cardano.Plural;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.sql.Sessions;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts off the indexes that writing does not need. Their definitions wait in a table, and each leaves it in the
 * transaction that builds it, so a crash at any moment loses nothing and the API knows when it may answer.
 */
record DeferredIndexes(WriterSession session, DatabaseUrl url) {
    private static final Logger LOG = LoggerFactory.getLogger(DeferredIndexes.class);

    /** Within the caller's transaction. */
    void defer() {
        DSLContext sql = Sessions.sql(session.connection());
        sql.execute("""
                INSERT INTO deferred_index
                SELECT indexname, indexdef FROM pg_indexes WHERE schemaname = current_schema() AND indexname ~ '_(read|undo)$'
                  AND NOT EXISTS (SELECT FROM pending_index WHERE indexname IN (name, replaces))""");
        namesIn(sql).forEach(name -> sql.dropIndexIfExists(DSL.name(name)).execute());
    }

    List<String> pending() {
        return session.inTransaction(() -> namesIn(Sessions.sql(session.connection())));
    }

    /** A rollback needs these alone. They grow at one end, so they cost the rest of a first sync little. */
    void buildForUndo() {
        buildHere(pending().stream().filter(name -> name.endsWith("_undo")).toList());
    }

    /** The writer sees to the tables that are made from others, while a second session starts on the rest. Then they share those. */
    void buildAll() {
        List<String> pending = pending();
        if (pending.isEmpty()) {
            return;
        }
        LOG.info("Building {}", Plural.of(pending.size(), "index"));
        session.inLongTransaction(() -> {
            Indexes.settle(session.connection());
            return pending;
        });
        List<String> own = Stream.concat(
                        pending.stream().filter(Indexes.NEEDED_TO_CATCH_UP::contains),
                        pending.stream().filter(name -> name.startsWith(Indexes.CAUGHT_UP_TABLES)))
                .toList();
        List<String> shared =
                pending.stream().filter(name -> !own.contains(name)).toList();
        try (BackgroundBuild second = startSecondSession(shared)) {
            buildHere(own);
            buildHere(shared.stream().sorted(Comparator.reverseOrder()).toList());
        }
    }

    /** Null if the server has no room for one. Whatever it fails to build is left to the writer. */
    private @Nullable BackgroundBuild startSecondSession(List<String> names) {
        try {
            return new BackgroundBuild(
                    url, sql -> names.forEach(name -> sql.transaction(one -> build(one.dsl(), name))));
        } catch (DatabaseException refused) {
            LOG.info("Building them on one session: {}", refused.getMessage());
            return null;
        }
    }

    private void buildHere(List<String> names) {
        for (String name : names) {
            session.inLongTransaction(() -> {
                build(Sessions.sql(session.connection()), name);
                Indexes.catchUp(session.connection());
                return name;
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

    private static List<String> namesIn(DSLContext sql) {
        return sql.select(DEFERRED_INDEX.NAME)
                .from(DEFERRED_INDEX)
                .orderBy(DEFERRED_INDEX.NAME)
                .fetch(DEFERRED_INDEX.NAME);
    }
}
