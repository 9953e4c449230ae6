package dev.kedge.store.sql;

import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.query.Problem;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import org.jooq.exception.DataAccessException;
import org.jspecify.annotations.Nullable;

/**
 * A connection for the few things that are written beside the chain's writer. It is opened when it is first needed. Each write is one
 * statement, so that a process which freezes holds no lock.
 */
public final class SideWriter implements AutoCloseable {
    /** On a standby, and for a role that may only read. */
    private static final Set<String> CANNOT_WRITE = Set.of("25006", "42501");

    private static final int TIMEOUT_SECONDS = 120;
    private static final Sql WRITER_URL = Sql.of("SELECT writer_url FROM pending_state WHERE writer_url IS NOT NULL");

    private final DatabaseUrl url;
    private volatile @Nullable Connection connection;

    public SideWriter(DatabaseUrl url) {
        this.url = url;
    }

    /** Throws a {@link Problem} if it cannot write. The statement must be safe to repeat, since the caller is told to. */
    public synchronized <T> List<T> fetch(Sql statement, Sql.RowReader<T> reader) {
        try {
            Connection open = connected();
            try {
                return statement.fetch(open, reader);
            } catch (DataAccessException e) {
                if (CANNOT_WRITE.contains(DatabaseException.stateOf(e))) {
                    throw new Problem(
                            Problem.Code.READ_ONLY,
                            "This server cannot write to the database. Send the request to "
                                    + WRITER_URL
                                            .fetchOne(open, row -> row.getString(1))
                                            .orElse("a server whose role may write to the primary database")
                                    + ".");
                }
                throw e;
            }
        } catch (SQLException | DataAccessException e) {
            throw new Problem(
                    Problem.Code.UNAVAILABLE,
                    "The database did not confirm the write (SQLSTATE " + DatabaseException.stateOf(e)
                            + "), and may or may not have made it. Sending the same request again is safe.");
        }
    }

    /** Whether the statement gave a row. */
    public boolean succeeds(Sql statement) {
        return !fetch(statement, row -> true).isEmpty();
    }

    @Override
    public void close() {
        Sessions.closeQuietly(connection);
    }

    private Connection connected() throws SQLException {
        Connection open = connection;
        if (open == null || !open.isValid(1)) {
            close();
            open = url.connect(TIMEOUT_SECONDS);
            connection = open;
        }
        return open;
    }
}
