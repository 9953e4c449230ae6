package dev.kedge.api.store;

import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.jooq.exception.DataAccessException;
import org.jspecify.annotations.Nullable;

/** A request's hold on the database: one connection at a time, taken when needed, and until a deadline. */
final class Lease implements AutoCloseable {
    private final DataSource pool;
    private final long deadline = System.nanoTime() + Snapshots.TIME_LIMIT.toNanos();
    private @Nullable Connection connection;

    Lease(DataSource pool) {
        this.pool = pool;
    }

    /** A request of many statements ends at the same time limit as one long statement. */
    Connection connection() {
        if (System.nanoTime() - deadline > 0) {
            throw Snapshots.timeout();
        }
        try {
            if (connection == null) {
                connection = pool.getConnection();
            }
            return connection;
        } catch (SQLException e) {
            throw new DataAccessException("No connection", e);
        }
    }

    /** Ends the database's snapshot. The next connection starts another. */
    void release() {
        try (Connection held = connection) {
            connection = null;
        } catch (SQLException e) {
            throw new DataAccessException("The connection is lost", e);
        }
    }

    @Override
    public void close() {
        release();
    }
}
