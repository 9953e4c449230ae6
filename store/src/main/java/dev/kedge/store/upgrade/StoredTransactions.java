package dev.kedge.store.upgrade;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.decoded.DecodedTx;
import dev.kedge.store.transactions.StoredCbor;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Reads stored transactions back, for an index that was not there when they were written. */
public final class StoredTransactions {
    private static final int FETCHED_AT_ONCE = 200;

    // A genesis fund's hash is not that of its bytes, so the hash comes from tx.
    private static final String QUERY = """
            SELECT position, %s, (SELECT hash FROM tx WHERE tx.position = tx_cbor.position AND tx_cbor.position < 0)
            FROM tx_cbor WHERE position BETWEEN ? AND ? ORDER BY position""".formatted(StoredCbor.COLUMNS);

    private StoredTransactions() {}

    /** The first of those between two positions, up to a share of the heap. Empty only if there are none. */
    public static List<PlacedTx> read(Connection connection, long first, long last, long heapBytes)
            throws SQLException {
        List<PlacedTx> transactions = new ArrayList<>();
        try (PreparedStatement query = connection.prepareStatement(QUERY)) {
            query.setFetchSize(FETCHED_AT_ONCE);
            query.setLong(1, first);
            query.setLong(2, last);
            try (ResultSet row = query.executeQuery()) {
                for (long taken = 0; taken < heapBytes && row.next(); ) {
                    byte[] hash = row.getBytes(4);
                    byte[] cbor = StoredCbor.read(row, 2);
                    DecodedTx decoded = DecodedTx.of(
                            hash == null ? Transaction.decode(cbor) : Transaction.decode(cbor, new Hash(hash)));
                    transactions.add(new PlacedTx(row.getLong(1), decoded, false));
                    taken += decoded.heapBytes();
                }
            }
        }
        return transactions;
    }
}
