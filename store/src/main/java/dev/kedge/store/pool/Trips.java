package dev.kedge.store.pool;

import dev.kedge.store.read.Statements;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.sql.Together;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sends a request's statements to one version of the index, as many to a round trip as are waiting.
 *
 * <p>A trip is one snapshot, and starts by reading the version. So a quick request needs no transaction: trips that find the same
 * version have read the same rows. A trip that finds another makes the request start again, before any of its rows is read.
 */
final class Trips implements Statements {
    /** After these, a transaction is cheaper than reading the version each time, and no block can cut in. */
    private static final int MOST_WITHOUT_A_TRANSACTION = 8;

    /** The driver reads nothing until it has sent all. If more followed a statement with a large answer, both sides would wait. */
    private static final int MOST_BYTES_BEHIND_THE_FIRST = 16 << 10;

    private final Lease lease;
    private final IndexVersion.Stamp expected;
    private final Deque<Pending<?>> waiting = new ArrayDeque<>();
    private int sent;
    private boolean needsTransaction;

    /** Whether the index has been found at this version since the request arrived. */
    private boolean confirmed;

    /** Whether the lease has a transaction that holds this version. */
    private boolean pinned;

    /** @param pinned whether the version was read in the lease's present transaction, and not just remembered */
    Trips(Lease lease, IndexVersion.Stamp expected, boolean pinned) {
        this.lease = lease;
        this.expected = expected;
        this.pinned = pinned;
        confirmed = pinned;
    }

    @Override
    public <T> Supplier<List<T>> later(Sql statement, Sql.RowReader<T> reader) {
        Pending<T> pending = new Pending<>(statement, reader);
        waiting.add(pending);
        return pending;
    }

    @Override
    public Connection connection() {
        beginTransaction();
        if (!pinned) {
            send();
        }
        return lease.connection();
    }

    /** The next trip starts a transaction, unless there is one. */
    void beginTransaction() {
        needsTransaction = true;
    }

    /** Makes a trip, unless one has been made. What is waiting travels with it. */
    void confirm() {
        if (!confirmed) {
            send();
        }
    }

    /** Works as {@link #confirm} does, for a request that has ended. */
    void finish() {
        waiting.clear();
        confirm();
    }

    /** Whether it has tried to make a trip, which it may have got no connection for. */
    boolean hasTried() {
        return sent > 0;
    }

    /** No connection is held during the wait. */
    void releaseDuring(Runnable wait) {
        pinned = false;
        lease.releaseDuring(wait);
        beginTransaction();
        send();
    }

    private void send() {
        List<Pending<?>> taken = take();
        needsTransaction |= ++sent > MOST_WITHOUT_A_TRANSACTION
                || !taken.stream().allMatch(pending -> pending.statement.hasOnlyTypedValues());
        Connection connection = needsTransaction ? lease.connection() : lease.forOneTrip();
        Together together = new Together();
        if (!pinned) {
            together.add(IndexVersion.Stamp.QUERY, this::check);
        }
        taken.forEach(pending -> together.add(pending.statement, pending::read));
        together.send(connection);
    }

    private List<Pending<?>> take() {
        List<Pending<?>> taken = new ArrayList<>();
        for (long bytes = 0; !waiting.isEmpty(); taken.add(waiting.remove())) {
            bytes += taken.isEmpty() ? 0 : waiting.element().statement.bytesToSend();
            if (bytes > MOST_BYTES_BEHIND_THE_FIRST) {
                break;
            }
        }
        return taken;
    }

    private void check(ResultSet found) throws SQLException {
        if (!found.next() || !IndexVersion.Stamp.of(found).equals(expected)) {
            throw new Lease.StartAgain();
        }
        confirmed = true;
        pinned = lease.isInTransaction();
    }

    private final class Pending<T> implements Supplier<List<T>> {
        private final Sql statement;
        private final Sql.RowReader<T> reader;
        private @Nullable List<T> rows;

        Pending(Sql statement, Sql.RowReader<T> reader) {
            this.statement = statement;
            this.reader = reader;
        }

        @Override
        public List<T> get() {
            while (rows == null) {
                // Its trip is over if the reader of an earlier statement has thrown.
                if (!waiting.contains(this)) {
                    waiting.add(this);
                }
                send();
            }
            return rows;
        }

        void read(ResultSet found) throws SQLException {
            List<T> all = new ArrayList<>();
            while (found.next()) {
                all.add(reader.read(found));
            }
            rows = all;
        }
    }
}
