package dev.kedge.store.network;

import static dev.kedge.store.jooq.Tables.DEFERRED_INDEX;
import static dev.kedge.store.jooq.Tables.SYNC_STATE;

import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * What the writer last reported. Ages are by the database's clock, so on a standby they include its lag.
 *
 * @param nodeHeight of its node's tip; null if it never followed one
 * @param nodeSlot of that tip; null also if it is genesis
 * @param writerQuiet since a following writer last reported; null if none has
 * @param nodeQuiet since it last heard from a node that it follows
 * @param fault why indexing stopped, if it did
 */
public record SyncState(
        @Nullable Long nodeHeight,
        @Nullable Long nodeSlot,
        @Nullable Duration writerQuiet,
        @Nullable Duration nodeQuiet,
        @Nullable String fault,
        int indexesToBuild) {

    /** The bytes of each table with its indexes, the largest first. */
    public static Map<String, Long> tableBytes(Snapshot snapshot) {
        Map<String, Long> sizes = new LinkedHashMap<>();
        Sql.of(
                        "SELECT relname, pg_total_relation_size(oid) FROM pg_class WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r' ORDER BY 2 DESC, 1")
                .forEach(snapshot.uncovered().connection(), 0, row -> sizes.put(row.getString(1), row.getLong(2)));
        return sizes;
    }

    public static SyncState read(Snapshot snapshot) {
        return read(snapshot.uncovered().sql());
    }

    public static SyncState read(DSLContext sql) {
        Field<Integer> deferred = DSL.field(DSL.selectCount().from(DEFERRED_INDEX));
        var row = sql.select(
                        SYNC_STATE.NODE_HEIGHT,
                        SYNC_STATE.REPORTED_AT,
                        SYNC_STATE.HEARD_AT,
                        SYNC_STATE.FAULT,
                        deferred,
                        DSL.currentOffsetDateTime(),
                        SYNC_STATE.NODE_SLOT)
                .from(SYNC_STATE)
                .fetchSingle();
        return new SyncState(
                row.value1(),
                row.value7(),
                since(row.value2(), row.value6()),
                since(row.value3(), row.value6()),
                row.value4(),
                row.value5());
    }

    /** Whether a writer follows a node, and neither has been quiet for longer than this. */
    public boolean hearsANode(Duration silence) {
        return !isWriterSilent(silence) && !isNodeSilent(silence);
    }

    public boolean isWriterSilent(Duration silence) {
        return writerQuiet == null || writerQuiet.compareTo(silence) > 0;
    }

    public boolean isNodeSilent(Duration silence) {
        return nodeQuiet == null || nodeQuiet.compareTo(silence) > 0;
    }

    private static @Nullable Duration since(@Nullable OffsetDateTime then, OffsetDateTime now) {
        return then == null ? null : Duration.between(then, now);
    }
}
