package dev.kedge.store.pool;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.metrics.PoolStats;
import com.zaxxer.hikari.metrics.micrometer.MicrometerMetricsTrackerFactory;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.Pooler;
import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Shares;
import dev.kedge.store.sql.Sessions;
import io.micrometer.core.instrument.MeterRegistry;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.sql.Statement;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.ds.PGSimpleDataSource;
import org.postgresql.jdbc.PreferQueryMode;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The connections that requests read on. A transaction on one is a read-only snapshot. */
final class ReadPool implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ReadPool.class);

    private static final Duration LONGEST_WAIT = Duration.ofSeconds(3);

    /** A statement that runs longer belongs to a long request. */
    private static final Duration QUICK_STATEMENT = Duration.ofSeconds(1);

    /** A request that waits for a lock is held up and not costly, so it must end before its time limit. */
    private static final Duration LONGEST_LOCK_WAIT = Lease.TIME_LIMIT.dividedBy(4);

    private static final String SETTINGS = Sessions.INDEX_PLANS
            + "; SET plan_cache_mode = force_generic_plan; SET statement_timeout = " + QUICK_STATEMENT.toMillis()
            + "; SET lock_timeout = " + LONGEST_LOCK_WAIT.toMillis();

    private static final String FOR_THE_SESSION = SETTINGS
            + "; SET default_transaction_isolation = 'repeatable read'; SET default_transaction_read_only = on";
    private static final String FOR_ONE_TRANSACTION =
            Sessions.ONE_SNAPSHOT + "; " + SETTINGS.replace("SET ", "SET LOCAL ");

    private final HikariDataSource pool;
    /** The pool serves whoever came first, so requests wait here instead, where callers take turns. */
    private final Shares turns;

    ReadPool(DatabaseUrl url, int connections, @Nullable MeterRegistry meters) {
        turns = new Shares(connections);
        HikariConfig config = new HikariConfig();
        config.setPoolName("api");
        if (meters != null) {
            config.setMetricsTrackerFactory(
                    (name, own) -> new MicrometerMetricsTrackerFactory(meters).create(name, withTheLine(own)));
        }
        config.setDataSource(new PGSimpleDataSource() {
            @Override
            public Connection getConnection(@Nullable String user, @Nullable String password) throws SQLException {
                return setUp(url.connect(Lease.TIME_LIMIT.toSeconds() + 10));
            }
        });
        config.setMaximumPoolSize(connections);
        config.setMinimumIdle(Math.min(2, connections));
        config.setConnectionTimeout(LONGEST_WAIT.toMillis());
        config.setValidationTimeout(1_000);
        config.setInitializationFailTimeout(-1);

        config.setReadOnly(true);
        pool = new HikariDataSource(config);
    }

    /** The right to {@link #borrow} one connection. */
    Shares.Place awaitTurn(Caller caller) throws SQLException {
        return turns.await(caller, LONGEST_WAIT)
                .orElseThrow(() -> new SQLTransientConnectionException("No connection came free", "08001"));
    }

    /** It is in a transaction only if statements that travel together might not share a snapshot without one. */
    Connection borrow() throws SQLException {
        Connection connection = pool.getConnection();
        PGConnection driver = connection.unwrap(PGConnection.class);
        if (driver.getPrepareThreshold() <= 0 || driver.getPreferQueryMode() == PreferQueryMode.SIMPLE) {
            begin(connection);
        }
        return Pooler.mayShareSession(connection) ? executeOrClose(connection, FOR_ONE_TRANSACTION) : connection;
    }

    /** The transaction starts with the next statement, unless there is one already. It ends as the connection is given back. */
    static void begin(Connection connection) throws SQLException {
        connection.setAutoCommit(false);
    }

    /** Lets each further statement of this snapshot run for that long. */
    static void allowStatements(Connection connection, Duration limit) throws SQLException {
        begin(connection);
        executeOrClose(connection, "SET LOCAL statement_timeout = " + Math.max(1, limit.toMillis()));
    }

    /** Another thread may call this. It does nothing between two statements. */
    static void cancelStatement(Connection connection) {
        try {
            connection.unwrap(PGConnection.class).cancelQuery();
        } catch (SQLException lost) {
            LOG.debug("A statement could not be cancelled: {}", lost.getMessage());
        }
    }

    /** Requests that are under way lose their connection. */
    @Override
    public void close() {
        pool.close();
    }

    /** The pool's metric of pending requests must count those that wait for a turn. */
    private PoolStats withTheLine(PoolStats own) {
        return new PoolStats(0) {
            @Override
            protected void update() {
                totalConnections = own.getTotalConnections();
                idleConnections = own.getIdleConnections();
                activeConnections = own.getActiveConnections();
                maxConnections = own.getMaxConnections();
                minConnections = own.getMinConnections();
                pendingThreads = own.getPendingThreads() + turns.waiting();
            }
        };
    }

    private static Connection setUp(Connection connection) throws SQLException {
        return Pooler.mayShareSession(connection) ? connection : executeOrClose(connection, FOR_THE_SESSION);
    }

    private static Connection executeOrClose(Connection connection, String statements) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(statements);
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }
}
