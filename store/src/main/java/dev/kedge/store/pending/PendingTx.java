package dev.kedge.store.pending;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.util.List;

/** A pending transaction with its bytes, and whether the index had all that it names when it arrived. */
public record PendingTx(SentTx sent, Transaction tx, boolean knewInputs) {
    private static final String SELECT =
            "SELECT " + SentTx.COLUMNS + ", cbor, knew_inputs FROM sent_tx WHERE status = 'pending' AND ";

    /** Those of them that are pending, in their order of arrival. */
    public static List<PendingTx> withHashes(Snapshot snapshot, List<Hash> hashes) {
        return hashes.isEmpty() ? List.of() : where(snapshot, Sql.of("hash = ANY(?::bytea[])", Sql.bytes(hashes)));
    }

    static List<PendingTx> where(Snapshot snapshot, Sql condition) {
        return snapshot.fetch(Sql.of(SELECT).then("", condition).then(" ORDER BY number"), row -> {
            SentTx sent = SentTx.of(row);
            return new PendingTx(sent, Transaction.decode(row.getBytes(5), sent.hash()), row.getBoolean(6));
        });
    }
}
