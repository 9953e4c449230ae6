package dev.kedge.store.write;

import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.sql.SessionLock;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.jooq.DSLContext;
import org.jooq.exception.DataAccessException;
import org.postgresql.PGConnection;

/**
 * The one connection that may write. It holds the writer's lock itself, so a writer that has lost the lock has lost its
 * connection too, and cannot commit. An upgrade writes its new tables through another, under the upgrade's lock.
 */
public final class WriterSession implements AutoCloseable {
    /**
     * Whatever the server's defaults, a session may wait for as long as another builds an index, and must then see that. The
     * keep-alives let the server free the lock of a writer that was unplugged.
     */
    private static final Sql SETTINGS = Sql.of("""
            SET statement_timeout = 0; SET lock_timeout = 0; SET default_transaction_isolation = 'read committed';
            SET tcp_keepalives_idle = 5; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 3""");

    /** After this long without an answer, the server counts as gone: one that has vanished sends no error. */
    private static final Duration USUAL_SILENCE = Duration.ofMinutes(5);

    private static final Duration LONGEST_SILENCE = Duration.ofHours(12);

    private final DatabaseUrl url;
    private final Connection connection;
    private final DSLContext sql;

    private WriterSession(DatabaseUrl url) {
        this.url = url;
        connection = Sessions.connect(url);
        sql = Sessions.sql(connection);
    }

    /** Empty if another session still holds the lock after the wait. */
    public static Optional<WriterSession> open(DatabaseUrl url, SessionLock lock, Duration wait) {
        WriterSession session = new WriterSession(url);
        try {
            if (!lock.take(session.connection, wait)) {
                session.close();
                return Optional.empty();
            }
            setUp(session.connection);
            session.connection.setAutoCommit(false);
            session.allow(USUAL_SILENCE);
            return Optional.of(session);
        } catch (SQLException | DataAccessException e) {
            session.close();
            throw new DatabaseException("Cannot write to " + url, e);
        }
    }

    /** Opens a second connection, which sees the same tables and holds no lock. */
    public Connection connectAlike() {
        Object path = get(() -> sql.fetchValue("SHOW search_path"));
        Connection other = Sessions.connect(url);
        try {
            setUp(other);
            Sql.of("SELECT set_config('search_path', ?, false)", String.valueOf(path))
                    .execute(other);
            return other;
        } catch (DataAccessException e) {
            quietly(other);
            throw new DatabaseException("Cannot write to " + url, e);
        }
    }

    public Connection connection() {
        return connection;
    }

    public DSLContext sql() {
        return sql;
    }

    /** Does the work in one transaction, and gives its result. */
    public <T> T get(Supplier<T> work) {
        boolean committed = false;
        try {
            T result = work.get();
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

    /** Does the work in one transaction. */
    public void run(Runnable work) {
        get(() -> {
            work.run();
            return work;
        });
    }

    /** Does work whose statements take as long as the tables are large, in one transaction. */
    public void runSlowly(Runnable work) {
        quietly(() -> allow(LONGEST_SILENCE));
        try {
            run(work);
        } finally {
            quietly(() -> allow(USUAL_SILENCE));
        }
    }

    /** Lets the server end this session, and so free its lock, once it has sent nothing for this long. */
    void yieldAfter(Duration idle) {
        run(() -> sql.execute("SET idle_session_timeout = %1$d; SET idle_in_transaction_session_timeout = %1$d"
                .formatted(idle.toMillis())));
    }

    /** Ends the running statement, from any thread. */
    void cancel() {
        quietly(() -> connection.unwrap(PGConnection.class).cancelQuery());
    }

    /** Ends the session, from any thread. */
    public void abort() {
        abort(connection);
    }

    /** The server drops the work of a session that is gone. */
    static void abort(Connection connection) {
        quietly(() -> connection.abort(Runnable::run));
    }

    @Override
    public void close() {
        quietly(connection);
    }

    private static void setUp(Connection connection) {
        SETTINGS.then("; " + Sessions.INDEX_PLANS).execute(connection);
        try {
            // Otherwise the server keeps the lock of a killed writer until its index build ends.
            Sql.of("SET client_connection_check_interval = 500").execute(connection);
        } catch (DataAccessException notOnThisPlatform) {
            // A server on Windows has no such check.
        }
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
