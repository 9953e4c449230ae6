package dev.kedge.store.write;

import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.WriterLock;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Optional;
import org.jooq.exception.DataAccessException;
import org.postgresql.PGConnection;

/**
 * The one connection that may write. It holds the writer's lock itself, so a writer that has lost the lock has lost its
 * connection too, and cannot commit.
 */
public final class WriterSession implements AutoCloseable {
    /** Whatever the server's defaults: a session may wait for as long as the other builds an index, and must then see that. */
    static final String WAIT_FOR_OTHERS =
            "SET statement_timeout = 0; SET lock_timeout = 0; SET default_transaction_isolation = 'read committed'";

    /** After this long without an answer, the server counts as gone: one that has vanished sends no error. */
    private static final Duration USUAL_SILENCE = Duration.ofMinutes(5);

    private static final Duration LONGEST_SILENCE = Duration.ofHours(12);

    /** Work within one transaction. */
    public interface Work<T> {
        T run() throws SQLException;
    }

    private final Connection connection;

    private WriterSession(Connection connection) {
        this.connection = connection;
    }

    /** Empty if another writer still holds the lock after the wait. */
    static Optional<WriterSession> open(DatabaseUrl url, Duration wait) {
        WriterSession session = new WriterSession(Sessions.connect(url));
        try (Statement statement = session.connection.createStatement()) {
            if (!WriterLock.take(session.connection, wait)) {
                session.close();
                return Optional.empty();
            }
            statement.execute(WAIT_FOR_OTHERS + "; " + Sessions.INDEX_PLANS);
            noticeDeadClients(statement);
            session.connection.setAutoCommit(false);
            session.allow(USUAL_SILENCE);
            return Optional.of(session);
        } catch (SQLException e) {
            session.close();

            throw new DatabaseException("Cannot write to " + url, e);
        }
    }

    // Else the server keeps the lock of a killed writer until its index build ends, or of an unplugged one for hours.
    static void noticeDeadClients(Statement statement) throws SQLException {
        statement.execute("SET tcp_keepalives_idle = 5; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 3");
        try {
            statement.execute("SET client_connection_check_interval = 500");
        } catch (SQLException notOnThisPlatform) {
            // A server on Windows has no such check.
        }
    }

    public Connection connection() {
        return connection;
    }

    public <T> T inTransaction(Work<T> work) {
        boolean committed = false;
        try {
            T result = work.run();
            connection.commit();
            committed = true;
            return result;
        } catch (SQLException | DataAccessException e) {
            throw new DatabaseException("Cannot write to the database", e);
        } finally {
            if (!committed) {
                quietly(connection::rollback);
            }
        }
    }

    /** For statements that take as long as the tables are large. */
    <T> T inLongTransaction(Work<T> work) {
        try {
            return inTransaction(() -> {
                allow(LONGEST_SILENCE);
                return work.run();
            });
        } finally {
            quietly(() -> allow(USUAL_SILENCE));
        }
    }

    /** Ends the running statement, from any thread. */
    void cancel() {
        quietly(() -> connection.unwrap(PGConnection.class).cancelQuery());
    }

    @Override
    public void close() {
        quietly(connection);
    }

    private void allow(Duration silence) throws SQLException {
        connection.setNetworkTimeout(Runnable::run, (int) silence.toMillis());
    }

    private static void quietly(AutoCloseable step) {
        try {
            step.close();
        } catch (Exception connectionIsGone) {
            // The server then undoes the transaction and frees the lock by itself.
        }
    }
}
