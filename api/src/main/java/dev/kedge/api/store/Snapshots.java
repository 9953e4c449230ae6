package dev.kedge.api.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.kedge.api.access.Ticket;
import dev.kedge.api.access.Viewer;
import dev.kedge.api.http.Problem;
import dev.kedge.schema.DatabaseException;
import dev.kedge.schema.DatabaseUrl;
import dev.kedge.schema.Origin;
import dev.kedge.schema.Sessions;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jooq.exception.DataAccessException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs each request in one read-only snapshot of the database, so that no rollback can come between its statements. */
public final class Snapshots implements AutoCloseable {
    public static final Duration TIME_LIMIT = Duration.ofSeconds(20);

    private static final Logger LOG = LoggerFactory.getLogger(Snapshots.class);
    private static final String QUERY_CANCELED = "57014";
    /** Classes of SQLSTATE that trying again can mend: connection, rollback, resources, operator, system. */
    private static final Pattern PASSING = Pattern.compile("|(08|28|3D|40|53|55|57|58).*");

    private final Places places;
    private final HikariDataSource pool;
    private volatile @Nullable Origin origin;

    private Snapshots(DatabaseUrl url, int connections, int maxUnderWay, @Nullable MeterRegistry meters) {
        places = new Places(maxUnderWay, Duration.ofSeconds(1), Duration.ofSeconds(10));
        HikariConfig config = new HikariConfig();
        config.setPoolName("api");
        config.setMetricRegistry(meters);
        config.setJdbcUrl(url.jdbcUrl());
        config.setDataSourceProperties(url.properties());
        // A server that has vanished never reports its own time limit.
        config.addDataSourceProperty("socketTimeout", String.valueOf(TIME_LIMIT.toSeconds() + 10));
        config.setMaximumPoolSize(connections);
        config.setMinimumIdle(Math.min(2, connections));
        config.setConnectionTimeout(3_000);
        config.setValidationTimeout(1_000);
        config.setInitializationFailTimeout(-1);
        config.setAutoCommit(false);
        config.setReadOnly(true);
        config.setTransactionIsolation("TRANSACTION_REPEATABLE_READ");
        // Commits the settings below, which the first request's end would otherwise undo.
        config.setIsolateInternalQueries(true);
        config.setConnectionInitSql(Sessions.INDEX_PLANS
                + "; SET plan_cache_mode = force_generic_plan; SET statement_timeout = " + TIME_LIMIT.toMillis());
        pool = new HikariDataSource(config);
    }

    /** For callers. It admits half as many as the server has threads, so that some are always left to refuse with. */
    public static Snapshots pooled(DatabaseUrl url, int connections, MeterRegistry meters) {
        return new Snapshots(url, connections, 128, meters);
    }

    /** On one connection, for a few small questions. */
    public static Snapshots single(DatabaseUrl url) {
        return new Snapshots(url, 1, 32, null);
    }

    /** For chain data: refuses while the index is empty or half built. The request may be run more than once. */
    public <T> T read(Ticket ticket, Function<Snapshot, T> request) {
        return read(ticket.viewer(), true, request);
    }

    /** For the tip, which can be told while a first sync is still running, and which no rule hides. */
    public <T> T readUnfinished(Function<Snapshot, T> request) {
        return read(Ticket.UNRESTRICTED.viewer(), false, request);
    }

    private <T> T read(Viewer viewer, boolean finished, Function<Snapshot, T> request) {
        places.take();
        try (Lease lease = new Lease(pool)) {
            for (Snapshot snapshot = null; ; ) {
                Head head = head(lease, finished);
                snapshot = new Snapshot(lease, origin(lease, head), head, viewer, snapshot);
                try {
                    return request.apply(snapshot);
                } catch (Snapshot.TipMoved moved) {
                    LOG.debug("Starting a request again");
                }
            }
        } catch (DataAccessException e) {
            throw asProblem(new DatabaseException("Cannot read the database", e));
        } finally {
            places.free();
        }
    }

    @Override
    public void close() {
        pool.close();
    }

    static Problem timeout() {
        return new Problem(
                Problem.Code.TIMEOUT,
                "The query ran for over " + TIME_LIMIT.toSeconds() + " seconds. Try again, or narrow it.");
    }

    private static Head head(Lease lease, boolean finished) {
        Head head = Head.read(lease.connection()).orElse(null);
        if (head == null) {
            throw new Problem(
                    Problem.Code.NOT_READY,
                    "The index has no block yet. Try again once `kedge run` or `kedge import` has written one.");
        }
        if (finished && head.building()) {
            throw new Problem(
                    Problem.Code.NOT_READY,
                    "The first sync has not finished; it is at height "
                            + head.tip().height()
                            + ". Wait for it, or if it was interrupted, start `kedge import` or `kedge run` again.");
        }
        return head;
    }

    private Origin origin(Lease lease, Head head) {
        Origin known = origin;
        if (known == null || !known.startHash().equals(head.start())) {
            known = Origin.read(Sessions.sql(lease.connection())).orElseThrow();
            origin = known;
        }
        return known;
    }

    private static RuntimeException asProblem(DatabaseException failure) {
        if (failure.state().equals(QUERY_CANCELED)) {
            return timeout();
        }
        if (!PASSING.matcher(failure.state()).matches()) {
            return failure;
        }
        LOG.debug("{}", failure.getMessage());
        return new Problem(
                Problem.Code.UNAVAILABLE,
                "The database is out of reach or busy. Try again shortly; cursors stay good.");
    }
}
