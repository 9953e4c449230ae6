package dev.kedge.store.pending;

import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.store.sql.SideWriter;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.sql.TipChannel;

/** A server's way to add transactions to the pending set. */
public record Inbox(SideWriter database) {
    /** A dropped transaction's row is taken over. */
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

    /** Returns false, and stores nothing, if a block or another transaction has come since this one was judged. */
    public boolean add(Arrival arrival) {
        return database.succeeds(statementFor(arrival));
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
