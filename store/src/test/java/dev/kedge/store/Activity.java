package dev.kedge.store;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.sql.Sessions;
import org.jooq.impl.DSL;

/** What a database's sessions are doing. */
public final class Activity {
    private Activity() {}

    /** How many meet this condition on pg_stat_activity. */
    public static int count(DatabaseUrl url, String condition, Object... bindings) {
        return Sessions.read(
                url,
                sql -> sql.fetchCount(
                        DSL.table("pg_stat_activity"),
                        DSL.condition("datname = current_database() AND " + condition, bindings)));
    }
}
