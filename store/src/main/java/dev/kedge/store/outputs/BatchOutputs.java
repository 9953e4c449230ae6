package dev.kedge.store.outputs;

import static dev.kedge.store.jooq.Tables.SPENT_OUTPUT;
import static dev.kedge.store.jooq.Tables.UTXO;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.sql.CopyRows;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The outputs that a batch creates and spends. One that it does both to never enters the utxo table; the others that it
 * needs are fetched with one statement for those it spends and one for those it only names.
 */
final class BatchOutputs {
    static final String WANTED = "unnest(?::bytea[], ?::int[]) WITH ORDINALITY wanted(hash, i, n)";
    static final String MATCH = " WHERE tx_hash = hash AND index = i";

    private final Map<OutputRef, StoredOutput> fetched = new HashMap<>();
    private final Map<OutputRef, StoredOutput> created = new LinkedHashMap<>();
    private final CopyRows spent = new CopyRows(SPENT_OUTPUT);

    /** Takes the outputs that the batch spends out of the utxo table. */
    BatchOutputs(IndexBatch batch) throws SQLException {
        Connection connection = batch.connection();
        Set<Hash> own = new HashSet<>();
        Set<OutputRef> consumed = new HashSet<>();
        Set<OutputRef> named = new HashSet<>();
        for (PlacedTx placed : batch.transactions()) {
            Transaction tx = placed.tx();
            addEarlier(tx.consumes(), own, consumed);
            addEarlier(tx.unusedInputs(), own, named);
            addEarlier(tx.references(), own, named);
            own.add(tx.hash());
        }
        named.removeAll(consumed);
        fetch(
                connection,
                "DELETE FROM utxo USING " + WANTED + MATCH + " RETURNING " + StoredOutput.COLUMNS + ", n",
                consumed);
        fetch(connection, "SELECT " + StoredOutput.COLUMNS + ", n FROM " + WANTED + ", utxo" + MATCH, named);
    }

    /** Null unless the output is unspent at this point of the batch. */
    @Nullable
    StoredOutput find(OutputRef ref) {
        StoredOutput output = created.get(ref);
        return output != null ? output : fetched.get(ref);
    }

    void create(Hash tx, StoredOutput output) {
        created.put(new OutputRef(tx, output.index()), output);
    }

    void spend(OutputRef ref, StoredOutput output, long position) {
        if (created.remove(ref) == null) {
            fetched.remove(ref);
        }
        shared(spent.row().bigint(output.position()).bigint(position), output)
                .smallint(Lifetime.level(Position.slot(output.position()), Position.slot(position)))
                .bool(output.hasAssets())
                .numeric(output.lovelace());
    }

    List<CopyRows> tables() {
        CopyRows unspent = new CopyRows(UTXO);
        created.forEach((ref, output) -> shared(unspent.row().bigint(output.position()), output)
                .bool(output.hasAssets())
                .numeric(output.lovelace())
                .bytes(ref.tx()));
        return List.of(spent, unspent);
    }

    private static CopyRows shared(CopyRows row, StoredOutput output) {
        return row.bigint(output.addressId())
                .id(output.paymentId())
                .id(output.stakeId())
                .integer(output.index())
                .integer(output.cborStart())
                .integer(output.cborLength());
    }

    private static void addEarlier(List<OutputRef> refs, Set<Hash> own, Set<OutputRef> earlier) {
        for (OutputRef ref : refs) {
            if (!own.contains(ref.tx())) {
                earlier.add(ref);
            }
        }
    }

    /** Gives {@link #WANTED} its outputs. */
    static void bindWanted(PreparedStatement query, List<OutputRef> refs) throws SQLException {
        query.setObject(1, refs.stream().map(ref -> ref.tx().bytes()).toArray(byte[][]::new));
        query.setObject(2, refs.stream().mapToInt(OutputRef::index).toArray());
    }

    private void fetch(Connection connection, String statement, Set<OutputRef> wanted) throws SQLException {
        if (wanted.isEmpty()) {
            return;
        }
        List<OutputRef> refs = List.copyOf(wanted);
        try (PreparedStatement query = connection.prepareStatement(statement)) {
            bindWanted(query, refs);
            try (ResultSet rows = query.executeQuery()) {
                while (rows.next()) {
                    fetched.put(refs.get(rows.getInt("n") - 1), StoredOutput.of(rows));
                }
            }
        }
    }
}
