package dev.kedge.store.pool;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.Pooler;
import dev.kedge.store.blocks.StoredBlocks;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.TipChannel;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jooq.DSLContext;
import org.jooq.exception.DataAccessException;
import org.postgresql.PGConnection;

/**
 * Tells waiting requests when the tip has moved. It has one thread and one connection, however many wait. On a primary it
 * hears of each commit; on a standby or behind a pooler it cannot LISTEN, and polls.
 */
public final class TipWatcher implements AutoCloseable {
    private static final int POLL_MILLIS = 50;
    private static final int LISTEN_MILLIS = 1_000;

    private final DatabaseUrl url;
    private final Set<CompletableFuture<Boolean>> waiting = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Thread thread = new Thread(this::run, "tip");
    private long moves;
    private volatile boolean closed;

    public TipWatcher(DatabaseUrl url) {
        this.url = url;
        thread.setDaemon(true);
        thread.start();
    }

    /** Take it before reading, and no move between the read and the wait is missed. */
    public synchronized long moves() {
        return moves;
    }

    public boolean isClosed() {
        return closed;
    }

    public synchronized int waiting() {
        return waiting.size();
    }

    /** Completes once there has been another move, with true; with false at the time limit or on closing. Completing it ends the wait. */
    @SuppressWarnings("FutureReturnValueIgnored") // Forgetting a waiter cannot fail.
    public synchronized CompletableFuture<Boolean> moveAfter(long seen, long nanos) {
        if (closed || moves != seen) {
            return CompletableFuture.completedFuture(!closed);
        }
        CompletableFuture<Boolean> moved = new CompletableFuture<>();
        waiting.add(moved);
        moved.whenComplete((result, failure) -> forget(moved));
        return moved.completeOnTimeout(false, nanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
        wake(false);
    }

    @SuppressWarnings("CollectionUndefinedEquality") // The set goes by identity.
    private synchronized void forget(CompletableFuture<Boolean> waiter) {
        waiting.remove(waiter);
    }

    private void wake(boolean moved) {
        List<CompletableFuture<Boolean>> woken;
        synchronized (this) {
            moves++;
            woken = List.copyOf(waiting);
        }
        woken.forEach(waiter -> waiter.complete(moved));
    }

    private void run() {
        try {
            while (!closed) {
                try (Connection connection = url.connect()) {
                    watch(connection);
                } catch (SQLException | DataAccessException lost) {
                    // Requests report a lost database themselves.
                    Thread.sleep(LISTEN_MILLIS);
                }
            }
        } catch (InterruptedException stopped) {
            // Closed.
        }
    }

    private void watch(Connection connection) throws SQLException, InterruptedException {
        connection.setNetworkTimeout(Runnable::run, (int) Lease.TIME_LIMIT.toMillis());
        DSLContext sql = Sessions.sql(connection);
        boolean shared = Pooler.mayShareSession(connection);
        if (!shared) {
            sql.execute(Sessions.INDEX_PLANS);
        }
        boolean polls = shared || sql.fetchSingle("SELECT pg_is_in_recovery()").get(0, Boolean.class);
        if (!polls) {
            sql.execute("LISTEN " + TipChannel.NAME);
        }
        for (Optional<BlockRef> last = Optional.empty(); !closed; ) {
            Optional<BlockRef> tip = new StoredBlocks(sql).tip();
            if (!tip.equals(last)) {
                wake(true);
            }
            last = tip;
            if (polls) {
                Thread.sleep(POLL_MILLIS);
            } else {
                connection.unwrap(PGConnection.class).getNotifications(LISTEN_MILLIS);
            }
        }
    }
}
