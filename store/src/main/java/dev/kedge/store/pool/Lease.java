package dev.kedge.store.pool;

import dev.kedge.postgres.DatabaseException;
import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Shares;
import dev.kedge.query.fairness.Waiting;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.jooq.exception.DataAccessException;
import org.jspecify.annotations.Nullable;

/**
 * A request's hold on the database: one connection at a time, taken when needed, and until a deadline.
 *
 * <p>Every request starts as a quick one. One that outlasts that goes on only with a turn among the {@link LongRequests}.
 * If its caller hangs up, its statement is cancelled and it gets no other.
 */
final class Lease implements AutoCloseable {
    /** The request has lost its snapshot: the tip moved while it had no transaction, or it must wait its turn. */
    static final class StartAgain extends RuntimeException {
        StartAgain() {
            super(null, null, false, false);
        }
    }

    static final Duration TIME_LIMIT = Duration.ofSeconds(20);

    private static final Duration QUICK = Duration.ofMillis(250);
    private static final String QUERY_CANCELED = "57014";

    private final ReadPool pool;
    private final LongRequests longRequests;
    private final Caller caller;
    private long deadline = System.nanoTime() + TIME_LIMIT.toNanos();
    private @Nullable Loan loan;
    private Shares.@Nullable Place longTurn;
    private long heldSince;
    private long heldBefore;
    private boolean isLong;
    private volatile boolean abandoned;

    /** The watch lasts only as long as the connection is this request's, so that a cancel cannot hit the next one. */
    private record Loan(Shares.Place place, Connection connection, Caller.Watch watch) {}

    Lease(ReadPool pool, LongRequests longRequests, Caller caller) {
        this.pool = pool;
        this.longRequests = longRequests;
        this.caller = caller;
    }

    /** The connection for the next statement, in a transaction. */
    Connection connection() {
        return connection(true);
    }

    /** The connection for the next round trip, which may be a transaction by itself. */
    Connection forOneTrip() {
        return connection(false);
    }

    boolean isInTransaction() throws SQLException {
        return loan != null && !loan.connection().getAutoCommit();
    }

    /** A request of many statements ends at the same time limit as one long statement. */
    private Connection connection(boolean inTransaction) {
        requireCaller();
        if (timeLeft().isNegative()) {
            throw outOfTime();
        }
        try {
            Connection held = loan == null ? borrow() : loan.connection();
            if (!isLong && System.nanoTime() - heldSince > QUICK.toNanos()) {
                goOnAsLong(held);
            }
            if (inTransaction) {
                ReadPool.begin(held);
            }
            return held;
        } catch (SQLException e) {
            throw new DataAccessException("No connection", e);
        }
    }

    /** Returns if a statement only met the limit of a quick request, which may then start again as a long one. */
    void recoverFrom(DataAccessException failure) {
        requireCaller();
        if (!QUERY_CANCELED.equals(DatabaseException.stateOf(failure))) {
            throw failure;
        }
        if (isLong) {
            throw outOfTime();
        }
        isLong = true;
        release();
    }

    /** Ends the database's snapshot. The next connection starts another. */
    void release() {
        heldBefore = timeHeld().toNanos();
        Loan ending = loan;
        loan = null;
        try (Shares.Place turn = longTurn) {
            longTurn = null;
            if (ending != null) {
                try (Shares.Place place = ending.place();
                        Connection connection = ending.connection()) {
                    ending.watch().close();
                }
            }
        } catch (SQLException e) {
            requireCaller();
            throw new DataAccessException("The connection is lost", e);
        }
    }

    /** Gives the connection back during a wait that needs no database. The wait is interrupted if the caller hangs up. */
    void releaseDuring(Runnable wait) {
        release();
        try {
            Waiting.during(caller, () -> {
                wait.run();
                return true;
            });
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new Problem(Problem.Code.UNAVAILABLE, "The server is stopping. Try again.");
        }
    }

    @Override
    public void close() {
        release();
    }

    private Connection borrow() throws SQLException {
        if (isLong && longTurn == null) {
            long start = System.nanoTime();
            longTurn = longRequests.enter(caller);
            deadline += System.nanoTime() - start;
        }
        Shares.Place place = pool.awaitTurn(caller);
        Connection borrowed;
        try {
            borrowed = pool.borrow();
        } catch (SQLException | RuntimeException e) {
            place.close();
            throw e;
        }
        loan = new Loan(place, borrowed, caller.onHangUp(() -> abandon(borrowed)));
        heldSince = System.nanoTime();
        if (isLong) {
            ReadPool.allowStatements(borrowed, timeLeft());
        }
        return borrowed;
    }

    private void goOnAsLong(Connection held) throws SQLException {
        isLong = true;
        longTurn = longRequests.tryEnter(caller).orElse(null);
        if (longTurn == null) {
            release();
            throw new StartAgain();
        }
        ReadPool.allowStatements(held, timeLeft());
    }

    private void abandon(Connection connection) {
        abandoned = true;
        ReadPool.cancelStatement(connection);
    }

    private void requireCaller() {
        if (abandoned) {
            throw new Caller.HungUp();
        }
    }

    /** Only a request whose own reading took the time would run out of it again. */
    private Problem outOfTime() {
        if (timeHeld().compareTo(TIME_LIMIT.dividedBy(2)) < 0) {
            return new Problem(
                    Problem.Code.TIMEOUT,
                    "The request was held up, and did not finish. Send it again; cursors stay good.");
        }
        return new Problem(
                Problem.Code.TOO_COSTLY,
                "The query needs over " + TIME_LIMIT.toSeconds()
                        + " seconds, and would again. Narrow it by fewer keys, a range or a lower `limit`; for a balance, add up the pages of /v1/utxos.");
    }

    private Duration timeLeft() {
        return Duration.ofNanos(deadline - System.nanoTime());
    }

    private Duration timeHeld() {
        return Duration.ofNanos(heldBefore + (loan == null ? 0 : System.nanoTime() - heldSince));
    }
}
