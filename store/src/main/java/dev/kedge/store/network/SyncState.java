package dev.kedge.store.network;

import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Pipeline;
import dev.kedge.store.sql.Sql;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jooq.DSLContext;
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
    /** An index that is merely between two commits is fewer blocks behind than this. */
    private static final int CATCHING_UP = 10;

    private static final Sql QUERY = Sql.of(
            "SELECT node_height, node_slot, reported_at, heard_at, fault, (SELECT count(*) FROM deferred_index), now() FROM sync_state");

    /** The bytes of each table with its indexes, the largest first. */
    public static Map<String, Long> tableBytes(Snapshot snapshot) {
        Map<String, Long> sizes = new LinkedHashMap<>();
        Sql.of(
                        "SELECT relname, pg_total_relation_size(oid) FROM pg_class WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r' ORDER BY 2 DESC, 1")
                .forEach(snapshot.uncovered().connection(), 0, row -> sizes.put(row.getString(1), row.getLong(2)));
        return sizes;
    }

    /** Its statement can travel with others. */
    public static Supplier<SyncState> later(Pipeline database) {
        Supplier<List<SyncState>> only = database.later(QUERY, row -> {
            OffsetDateTime now = row.getObject(7, OffsetDateTime.class);
            return new SyncState(
                    row.getObject(1, Long.class),
                    row.getObject(2, Long.class),
                    since(row.getObject(3, OffsetDateTime.class), now),
                    since(row.getObject(4, OffsetDateTime.class), now),
                    row.getString(5),
                    row.getInt(6));
        });
        return () -> only.get().get(0);
    }

    public static SyncState read(Snapshot snapshot) {
        return later(snapshot.uncovered()).get();
    }

    public static SyncState read(DSLContext sql) {
        return later(Pipeline.of(sql)).get();
    }

    /** Whether a writer follows a node, and neither has been quiet for longer than this. */
    public boolean hearsANode(Duration silence) {
        return !isWriterSilent(silence) && !isNodeSilent(silence);
    }

    public boolean isCatchingUp(long height) {
        return nodeHeight != null && nodeHeight - height > CATCHING_UP;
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
