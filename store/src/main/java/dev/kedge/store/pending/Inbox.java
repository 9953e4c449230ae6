package dev.kedge.store.pending;

import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.query.Problem;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.sql.TipChannel;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Set;
import org.jooq.exception.DataAccessException;
import org.jspecify.annotations.Nullable;

/** A server's way to add transactions to the pending set. Its connection is opened by the first. */
public final class Inbox implements AutoCloseable {
    /** On a standby, and for a role that may only read. */
    private static final Set<String> CANNOT_WRITE = Set.of("25006", "42501");

    private static final int TIMEOUT_SECONDS = 20;

    /** It is one statement, so that a server which freezes cannot hold the writer up. A dropped transaction's row is taken over. */
    private static final String ADD = """
            WITH turn AS (UPDATE pending_state SET version = version + 1 WHERE version = ? RETURNING version),
            replaced AS (%s, turn WHERE hash = dropped_hash),
            added AS (
                INSERT INTO sent_tx (number, hash, cbor, caller, places, ttl, status, since_slot, knew_inputs, changes_more, consumed, named_txs, named_indexes, addresses, credentials)
                SELECT version, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?::bytea[], ?::int[], ?::bytea[], ?::bytea[] FROM turn
                ON CONFLICT (hash) DO UPDATE SET (number, cbor, caller, places, status, reason, since_slot, round, arrived, knew_inputs, consumed, named_txs, named_indexes, addresses, credentials) =
                    (excluded.number, excluded.cbor, excluded.caller, excluded.places, excluded.status, NULL, excluded.since_slot, sent_tx.round + 1, now(),
                     excluded.knew_inputs, excluded.consumed, excluded.named_txs, excluded.named_indexes, excluded.addresses, excluded.credentials))
            SELECT pg_notify('%s', '') FROM turn""".formatted(Fates.DROP, TipChannel.NAME);

    private final DatabaseUrl url;
    private @Nullable Connection connection;

    public Inbox(DatabaseUrl url) {
        this.url = url;
    }

    /** Returns false, and stores nothing, if a block or another transaction has come since this one was judged. */
    public synchronized boolean add(Arrival arrival) {
        try {
            return statementFor(arrival).exists(connected());
        } catch (SQLException | DataAccessException e) {
            if (CANNOT_WRITE.contains(DatabaseException.stateOf(e))) {
                throw new Problem(
                        Problem.Code.READ_ONLY,
                        "This server cannot write to the database, so it takes no transaction. Send it to "
                                + Objects.requireNonNullElse(
                                        arrival.writerUrl(), "a server whose role may write to the primary database")
                                + ".");
            }
            throw new Problem(
                    Problem.Code.UNAVAILABLE,
                    "The database is out of reach, and may or may not have the transaction. Sending the same bytes again is safe.");
        }
    }

    @Override
    public synchronized void close() {
        Sessions.closeQuietly(connection);
    }

    private Connection connected() throws SQLException {
        if (connection == null || !connection.isValid(1)) {
            close();
            connection = url.connect(TIMEOUT_SECONDS);
        }
        return connection;
    }

    private static Sql statementFor(Arrival arrival) {
        Waiting tx = arrival.waiting();
        return Sql.of(
                ADD,
                arrival.version(),
                tx.sinceSlot(),
                Sql.bytes(arrival.replaced().keySet()),
                arrival.replaced().values().toArray(String[]::new),
                tx.hash().bytes(),
                arrival.tx().cbor(),
                tx.caller(),
                tx.places(),
                tx.ttl(),
                arrival.isConfirmed() ? "confirmed" : "pending",
                tx.sinceSlot(),
                tx.knewInputs(),
                tx.changesMore(),
                tx.consumed(),
                Sql.bytes(tx.named(), input -> input.tx().bytes()),
                Sql.ints(tx.named(), OutputRef::index),
                Sql.bytes(arrival.addresses()),
                Sql.bytes(arrival.credentials()));
    }
}
