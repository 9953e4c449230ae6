package dev.kedge.store.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;

/** The advisory lock that makes one session the writer. It lasts as long as the session. */
public final class WriterLock {
    private static final long KEY = 0x6b65646765L;
    private static final String LOCK_NOT_AVAILABLE = "55P03";

    private WriterLock() {}

    /** False if another session still holds it after the wait. */
    public static boolean take(Connection connection, Duration wait) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("SET lock_timeout = " + Math.max(1, wait.toMillis()));
            statement.execute("SELECT pg_advisory_lock(" + KEY + ")");
            statement.execute("RESET lock_timeout");
            return true;
        } catch (SQLException e) {
            if (LOCK_NOT_AVAILABLE.equals(e.getSQLState())) {
                return false;
            }
            throw e;
        }
    }
}
