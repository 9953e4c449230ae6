package dev.kedge.store.upgrade;

import static dev.kedge.store.jooq.Tables.PENDING_INDEX;

import org.jooq.DSLContext;

/** The B-trees that a migration has left in pending_index. They are built without blocking the writer. */
final class PendingIndexes {
    private PendingIndexes() {}

    static void buildAll(DSLContext sql) {
        for (var pending : sql.select(PENDING_INDEX.NAME, PENDING_INDEX.DEFINITION, PENDING_INDEX.REPLACES)
                .from(PENDING_INDEX)
                .fetch()) {
            if (!isValid(sql, pending.value1())) {
                sql.execute("DROP INDEX CONCURRENTLY IF EXISTS " + pending.value1());
                sql.execute("CREATE INDEX CONCURRENTLY " + pending.value1() + " " + pending.value2());
            }
            if (pending.value3() != null) {
                sql.execute("DROP INDEX CONCURRENTLY IF EXISTS " + pending.value3());
            }
            sql.deleteFrom(PENDING_INDEX)
                    .where(PENDING_INDEX.NAME.eq(pending.value1()))
                    .execute();
        }
    }

    /** A build that was cut off leaves an invalid index behind. */
    private static boolean isValid(DSLContext sql, String index) {
        return sql.fetchOptional("SELECT 1 FROM pg_index WHERE indexrelid = to_regclass(?) AND indisvalid", index)
                .isPresent();
    }
}
