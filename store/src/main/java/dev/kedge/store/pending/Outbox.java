package dev.kedge.store.pending;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.sql.TipChannel;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jooq.exception.DataAccessException;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/** The pending transactions that one connection to a node has yet to be offered. It has a database connection of its own, for one thread. */
public final class Outbox implements AutoCloseable {
    /** A relay gives no verdict, and may have had no room. */
    private static final Duration BETWEEN_OFFERS = Duration.ofMinutes(2);

    private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(10);
    private static final int TIMEOUT_SECONDS = 60;

    private static final Sql ROUNDS =
            Sql.of("SELECT hash, round FROM sent_tx WHERE status = 'pending' ORDER BY number");
    private static final String BYTES = """
            SELECT coalesce((SELECT era FROM block WHERE slot >= 0 ORDER BY slot DESC LIMIT 1), ?), hash, cbor FROM sent_tx
            WHERE hash = ANY(?::bytea[]) AND status = 'pending' ORDER BY number""";

    /** Makes what a transaction is handed over as. The era is the number of the tip's, or Conway's on a chain with no block yet. */
    public interface Wrapping<T> {
        T of(int era, Hash hash, Span cbor);
    }

    /** A transaction's round changes with each rollback. */
    private record Round(Hash tx, int number) {}

    private final Connection connection;
    private final Map<Round, Long> offeredAt = new HashMap<>();
    private final Deque<Round> due = new ArrayDeque<>();
    private long nextLook = System.nanoTime();

    /** @param writerUrl what a server that cannot write is to name; null if the writer serves no API */
    public Outbox(DatabaseUrl url, @Nullable String writerUrl) {
        try {
            connection = url.connect(TIMEOUT_SECONDS);
        } catch (SQLException e) {
            throw new DatabaseException("Cannot connect to the database", e);
        }
        try {
            Sql.of("LISTEN " + TipChannel.NAME).execute(connection);
            Sql.of("UPDATE pending_state SET writer_url = nullif(?, '')", Objects.toString(writerUrl, ""))
                    .execute(connection);
        } catch (DataAccessException e) {
            close();
            throw e;
        }
    }

    /** Takes up to so many that are due, in their order of arrival. It does not wait. */
    public <T> List<T> next(int most, Wrapping<T> wrapping) {
        if (hasNews() || System.nanoTime() - nextLook >= 0) {
            look();
        }
        List<Hash> taken = new ArrayList<>();
        while (taken.size() < most && !due.isEmpty()) {
            offeredAt.put(due.element(), System.nanoTime());
            taken.add(due.remove().tx());
        }
        return taken.isEmpty()
                ? List.of()
                : Sql.of(BYTES, Era.CONWAY.number(), Sql.bytes(taken))
                        .fetch(
                                connection,
                                row -> wrapping.of(row.getInt(1), new Hash(row.getBytes(2)), Span.of(row.getBytes(3))));
    }

    @Override
    public void close() {
        Sessions.closeQuietly(connection);
    }

    private boolean hasNews() {
        try {
            return connection.unwrap(PGConnection.class).getNotifications().length > 0;
        } catch (SQLException e) {
            throw new DataAccessException("The connection is lost", e);
        }
    }

    private void look() {
        long now = System.nanoTime();
        List<Round> pending = ROUNDS.fetch(connection, row -> new Round(new Hash(row.getBytes(1)), row.getInt(2)));
        offeredAt.keySet().retainAll(Set.copyOf(pending));
        offeredAt.values().removeIf(then -> now - then > BETWEEN_OFFERS.toNanos());
        due.clear();
        pending.stream().filter(round -> !offeredAt.containsKey(round)).forEach(due::add);
        nextLook = now + BETWEEN_LOOKS.toNanos();
    }
}
