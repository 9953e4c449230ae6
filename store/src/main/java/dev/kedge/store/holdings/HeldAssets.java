package dev.kedge.store.holdings;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Output;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.transactions.StoredCbor;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The assets in some stored outputs, with the ids and first appearances that the holding tables name them by. */
final class HeldAssets {
    private static final int OUTPUTS_AT_ONCE = 500;

    /** @param part see {@link HoldingTable#part} */
    record Key(long id, long policyId, byte[] part) {}

    private final Map<StoredOutput, Output> outputs = new HashMap<>();
    private final Map<Bytes, Key> keys = new HashMap<>();

    HeldAssets(Connection connection, List<StoredOutput> withAssets) throws SQLException {
        if (!withAssets.isEmpty()) {
            decode(connection, withAssets);
            lookUp(
                    connection,
                    "asset",
                    "policy_id",
                    outputs.values().stream().flatMap(output -> output.assets().keySet().stream()));
            lookUp(connection, "address", "0", outputs.values().stream().map(Output::address));
        }
    }

    Output output(StoredOutput stored) {
        return requireNonNull(outputs.get(stored));
    }

    /** Of an asset or an address. */
    Key key(Bytes named) {
        return requireNonNull(keys.get(named));
    }

    private void decode(Connection connection, List<StoredOutput> wanted) throws SQLException {
        for (int from = 0; from < wanted.size(); from += OUTPUTS_AT_ONCE) {
            List<StoredOutput> some = wanted.subList(from, Math.min(wanted.size(), from + OUTPUTS_AT_ONCE));
            Iterator<byte[]> bytes = StoredCbor.parts(
                            connection,
                            some.stream()
                                    .map(stored -> new StoredCbor.Part(
                                            stored.position(), stored.cborStart(), stored.cborLength()))
                                    .toList())
                    .iterator();
            some.forEach(stored -> outputs.put(stored, Output.decode(stored.index(), Span.of(bytes.next()))));
        }
    }

    private void lookUp(Connection connection, String table, String policyId, Stream<? extends Bytes> named)
            throws SQLException {
        List<? extends Bytes> wanted = named.distinct().toList();
        try (PreparedStatement query = connection.prepareStatement(
                "SELECT n, id, %s, position, rank FROM unnest(?::bytea[]) WITH ORDINALITY wanted(bytes, n) JOIN %s USING (bytes)"
                        .formatted(policyId, table))) {
            query.setObject(1, wanted.stream().map(Bytes::bytes).toArray(byte[][]::new));
            try (ResultSet row = query.executeQuery()) {
                while (row.next()) {
                    keys.put(
                            wanted.get(row.getInt(1) - 1),
                            new Key(row.getLong(2), row.getLong(3), HoldingTable.part(row.getLong(4), row.getInt(5))));
                }
            }
        }
    }
}
