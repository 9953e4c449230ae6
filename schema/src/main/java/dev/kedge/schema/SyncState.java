package dev.kedge.schema;

import static dev.kedge.schema.jooq.Tables.DEFERRED_INDEX;
import static dev.kedge.schema.jooq.Tables.SYNC_STATE;

import java.time.Instant;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * What the writer last reported.
 *
 * @param node the tip of its node; null if it never followed one
 * @param fault why indexing stopped, if it did
 */
public record SyncState(@Nullable Heard node, @Nullable String fault, int indexesToBuild) {

    public record Heard(long slot, long height, Instant heardAt) {}

    public static SyncState read(DSLContext sql) {
        Field<Integer> deferred = DSL.field(DSL.selectCount().from(DEFERRED_INDEX));
        var row = sql.select(
                        SYNC_STATE.NODE_SLOT, SYNC_STATE.NODE_HEIGHT, SYNC_STATE.HEARD_AT, SYNC_STATE.FAULT, deferred)
                .from(SYNC_STATE)
                .fetchSingle();
        Heard node = row.value3() == null
                ? null
                : new Heard(row.value1(), row.value2(), row.value3().toInstant());
        return new SyncState(node, row.value4(), row.value5());
    }
}
