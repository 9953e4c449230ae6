package dev.kedge.store.pool;

import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.access.Viewer;
import dev.kedge.query.fairness.Caller;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.transactions.ZstdFrames;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jooq.exception.DataAccessException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shows each request one state of the index, so that no rollback can come between its statements. A request's first try goes by the
 * version that was seen last, which {@link Trips} checks. Any other try reads the version in a transaction.
 */
public final class Snapshots implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Snapshots.class);

    /** Classes of SQLSTATE that trying again can mend: connection, rollback, resources, operator, system. */
    private static final Pattern PASSING = Pattern.compile("|(08|28|3D|40|53|55|57|58).*");

    private static final Set<String> NO_SUCH_COLUMN_OR_TABLE = Set.of("42703", "42P01");

    private final ReadPool pool;
    private final LongRequests longRequests;
    private final LongAdder entriesRead = new LongAdder();
    private volatile @Nullable Seen lastSeen;

    private record Seen(IndexVersion version, Edition edition) {}

    private Snapshots(DatabaseUrl url, int connections, @Nullable MeterRegistry meters) {
        ZstdFrames.requireLibrary();
        pool = new ReadPool(url, connections, meters);
        longRequests = new LongRequests(connections);
        if (meters != null) {
            FunctionCounter.builder("kedge.packed.entries", entriesRead, LongAdder::sum)
                    .description("Entries of packed tables that requests have read")
                    .register(meters);
        }
    }

    public static Snapshots pooled(DatabaseUrl url, int connections, MeterRegistry meters) {
        return new Snapshots(url, connections, meters);
    }

    /** Has one connection, which is enough for a few small questions. */
    public static Snapshots single(DatabaseUrl url) {
        return new Snapshots(url, 1, null);
    }

    /** Reads chain data, and refuses while the index is empty or half built. The request may be run more than once, and at first
     * with a tip that is out of date: see {@link Snapshot#confirm}. */
    public <T> T read(Ticket ticket, Function<Snapshot, T> request) {
        return read(ticket.caller(), ticket.viewer(), true, request);
    }

    /** Reads the tip, which can be told while a first sync is still running, and which no rule hides. */
    public <T> T readUnfinished(Function<Snapshot, T> request) {
        return readUnfinished(Caller.OPERATOR, request);
    }

    public <T> T readUnfinished(Caller caller, Function<Snapshot, T> request) {
        return read(caller, Viewer.UNRESTRICTED, false, request);
    }

    private <T> T read(Caller caller, Viewer viewer, boolean finished, Function<Snapshot, T> request) {
        try (Lease lease = new Lease(pool, longRequests, caller)) {
            Seen seen = lastSeen;
            // A request that waits for an authorizer must know its tip, to keep to it.
            if (seen != null && !seen.version.stamp().building() && viewer.authorizer() == null) {
                try {
                    return asLastSeen(lease, seen, viewer, request);
                } catch (Lease.StartAgain again) {
                    LOG.debug("The index has moved on");
                } catch (DataAccessException failure) {
                    if (isPassing(failure)) {
                        lease.recoverFrom(failure);
                    } else {
                        // An upgrade may have taken a table, which reading the version will tell.
                        lease.release();
                    }
                }
            }
            for (LeasedSnapshot snapshot = null; ; ) {
                try {
                    seen = see(lease, finished);
                    Trips trips = new Trips(lease, seen.version.stamp(), true);
                    snapshot = new LeasedSnapshot(trips, seen.edition, seen.version, viewer, snapshot);
                    return counting(snapshot, request);
                } catch (Lease.StartAgain again) {
                    LOG.debug("Starting a request again");
                } catch (DataAccessException failure) {
                    lease.recoverFrom(failure);
                }
            }
        } catch (DataAccessException e) {
            throw passingOrFatal(new DatabaseException("Cannot read the database", e));
        }
    }

    @Override
    public void close() {
        pool.close();
    }

    /** A refusal too must rest on the present version, even if it needed no row. */
    private <T> T asLastSeen(Lease lease, Seen seen, Viewer viewer, Function<Snapshot, T> request) {
        Trips trips = new Trips(lease, seen.version.stamp(), false);
        T answer;
        try {
            answer = counting(new LeasedSnapshot(trips, seen.edition, seen.version, viewer, null), request);
        } catch (Lease.StartAgain | DataAccessException noAnswer) {
            throw noAnswer;
        } catch (RuntimeException refusal) {
            if (!trips.hasTried()) {
                trips.finish();
            }
            throw refusal;
        }
        trips.finish();
        return answer;
    }

    private Seen see(Lease lease, boolean finished) {
        IndexVersion version = version(lease, finished);
        Seen before = lastSeen;
        Seen now = new Seen(
                version,
                before != null && before.edition.name().equals(version.edition())
                        ? before.edition
                        : Edition.read(version.edition(), Sessions.sql(lease.connection())));
        lastSeen = now;
        return now;
    }

    private <T> T counting(Snapshot snapshot, Function<Snapshot, T> request) {
        try {
            return request.apply(snapshot);
        } finally {
            entriesRead.add(snapshot.leaves().entriesRead());
        }
    }

    private static IndexVersion version(Lease lease, boolean finished) {
        IndexVersion version = versionIfCurrent(lease)
                .orElseThrow(() -> new Problem(
                        Problem.Code.NOT_READY,
                        "The index has no block yet. Try again once `kedge run` or `kedge import` has written one."));
        if (finished && version.stamp().building()) {
            throw new Problem(
                    Problem.Code.NOT_READY,
                    "The first sync has not finished; it is at height "
                            + version.tip().height()
                            + ". Wait for it, or if it was interrupted, start `kedge import` or `kedge run` again. `kedge upgrade` ends it where it is.");
        }
        return version;
    }

    private static Optional<IndexVersion> versionIfCurrent(Lease lease) {
        try {
            return IndexVersion.read(lease.connection());
        } catch (DataAccessException e) {
            if (!NO_SUCH_COLUMN_OR_TABLE.contains(DatabaseException.stateOf(e))) {
                throw e;
            }
            throw new Problem(
                    Problem.Code.NOT_READY,
                    "Another version of Kedge wrote this index. If it was an older one, this one serves it once `kedge upgrade`"
                            + " or `kedge run` has upgraded it; `kedge status` shows how far that is.");
        }
    }

    private static boolean isPassing(DataAccessException failure) {
        return PASSING.matcher(DatabaseException.stateOf(failure)).matches();
    }

    private static RuntimeException passingOrFatal(DatabaseException failure) {

        if (!PASSING.matcher(failure.state()).matches()) {
            return failure;
        }
        LOG.debug("{}", failure.getMessage());
        return new Problem(
                Problem.Code.UNAVAILABLE,
                "The database is out of reach or busy. Try again shortly; cursors stay good.");
    }
}
