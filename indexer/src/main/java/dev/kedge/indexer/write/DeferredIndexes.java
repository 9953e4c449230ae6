package dev.kedge.indexer.write;

import static dev.kedge.schema.jooq.Tables.DEFERRED_INDEX;

import dev.kedge.indexer.index.Indexes;
import java.util.List;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/**
 * Puts off the indexes that writing does not need. Their definitions wait in a table, and each leaves it in the
 * transaction that builds it, so a crash at any moment loses nothing and the API knows when it may answer.
 */
record DeferredIndexes(DSLContext sql) {

    void defer() {
        sql.execute("""
                INSERT INTO deferred_index
                SELECT indexname, indexdef FROM pg_indexes WHERE schemaname = current_schema() AND indexname ~ '_(read|undo)$'
                  AND NOT EXISTS (SELECT FROM pending_index WHERE indexname IN (name, replaces))""");
        pending().forEach(name -> sql.dropIndexIfExists(DSL.name(name)).execute());
    }

    /** Last come those of the tables that can only be filled once the others are built. */
    List<String> pending() {
        return sql.select(DEFERRED_INDEX.NAME)
                .from(DEFERRED_INDEX)
                .orderBy(DSL.field(DEFERRED_INDEX.NAME.startsWith(Indexes.CAUGHT_UP_TABLES)), DEFERRED_INDEX.NAME)
                .fetch(DEFERRED_INDEX.NAME);
    }

    /** A rollback needs these alone. They grow at one end, so they cost the rest of a first sync little. */
    List<String> pendingForUndo() {
        return pending().stream().filter(name -> name.endsWith("_undo")).toList();
    }

    void build(String name) {
        sql.execute(sql.deleteFrom(DEFERRED_INDEX)
                .where(DEFERRED_INDEX.NAME.eq(name))
                .returningResult(DEFERRED_INDEX.DEFINITION)
                .fetchSingle()
                .value1());
    }
}
