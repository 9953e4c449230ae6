package dev.kedge.store.sql;

import dev.kedge.postgres.DatabaseException;
import java.sql.Connection;
import java.time.Duration;
import org.jooq.exception.DataAccessException;

/** The advisory locks that give one session of a database a job. Each lasts as long as the session. */
public enum SessionLock {
    /** Every version has the same key for this one. */
    WRITER(0x6b65646765L),
    UPGRADE(0x6b6564676575L),
    /** Those who need the past to stand still share this one, and a step of pruning takes it alone. */
    PAST(0x6b6564676570L);

    private static final String LOCK_NOT_AVAILABLE = "55P03";

    private final long key;

    SessionLock(long key) {
        this.key = key;
    }

    /** False if another session still holds it after the wait. The connection must be outside a transaction. */
    public boolean take(Connection connection, Duration wait) {
        try {
            Sql.of("SET lock_timeout = %d; SELECT pg_advisory_lock(%d); RESET lock_timeout"
                            .formatted(Math.max(1, wait.toMillis()), key))
                    .execute(connection);
            return true;
        } catch (DataAccessException e) {
            if (LOCK_NOT_AVAILABLE.equals(DatabaseException.stateOf(e))) {
                return false;
            }
            throw e;
        }
    }

    public boolean takeIfFree(Connection connection) {
        return Sql.of("SELECT WHERE pg_try_advisory_lock(?)", key).exists(connection);
    }

    /** Waits for whoever has it alone. */
    public void share(Connection connection) {
        Sql.of("SELECT pg_advisory_lock_shared(?)", key).execute(connection);
    }

    /** It lasts only as long as the transaction. */
    public boolean takeForTransactionIfFree(Connection connection) {
        return Sql.of("SELECT WHERE pg_try_advisory_xact_lock(?)", key).exists(connection);
    }
}
