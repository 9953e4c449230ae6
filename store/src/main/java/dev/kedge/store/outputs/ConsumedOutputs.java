package dev.kedge.store.outputs;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.transactions.StoredCbor;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The contents of the outputs that a few of a batch's transactions spend, without those that a partial or a matched index lacks. */
public final class ConsumedOutputs {
    private static final int INPUTS_AT_ONCE = 500;

    /** Decoded, outputs can take sixty times their size. */
    private static final int MOST_BYTES_OF_A_TX = 128 << 10;

    private static final String UNSPENT = "SELECT tx_hash, index, position, cbor_start, cbor_length FROM "
            + BatchOutputs.WANTED + ", utxo" + BatchOutputs.MATCH;

    // The table has a B-tree for one of the two conditions, depending on how far it is upgraded.
    private static final String SPENT = """
            SELECT (SELECT hash FROM tx WHERE tx.position = spent_output.position), index, position, cbor_start, cbor_length
            FROM spent_output WHERE spent_position + 0 = ANY(?::bigint[]) AND (spent_position >> 20) = ANY(?::bigint[])""";

    private final IndexBatch batch;
    private final boolean stored;
    private final Map<Hash, Transaction> unwritten = new HashMap<>();

    private ConsumedOutputs(IndexBatch batch, boolean stored) {
        this.batch = batch;
        this.stored = stored;
    }

    /** It must be read before {@link OutputIndex} prepares the batch. */
    public static ConsumedOutputs ofNew(IndexBatch batch) {
        ConsumedOutputs outputs = new ConsumedOutputs(batch, false);
        batch.transactions().forEach(placed -> outputs.unwritten.put(placed.tx().hash(), placed.tx()));
        return outputs;
    }

    public static ConsumedOutputs ofStored(IndexBatch batch) {
        return new ConsumedOutputs(batch, true);
    }

    /** Passes each transaction with its outputs, or with null if they are too large to decode. */
    public void forEach(List<PlacedTx> spenders, BiConsumer<PlacedTx, @Nullable Map<OutputRef, Output>> action)
            throws SQLException {
        for (Iterator<PlacedTx> left = spenders.iterator(); left.hasNext(); ) {
            List<PlacedTx> some = new ArrayList<>();
            List<OutputRef> inputs = new ArrayList<>();
            while (left.hasNext() && inputs.size() < INPUTS_AT_ONCE) {
                PlacedTx placed = left.next();
                some.add(placed);
                inputs.addAll(placed.tx().consumes());
            }
            Map<OutputRef, Span> found = load(some, inputs);
            inputs.forEach(ref -> addIfUnwritten(ref, found));
            some.forEach(placed -> action.accept(placed, decode(placed.tx(), found)));
        }
    }

    private void addIfUnwritten(OutputRef ref, Map<OutputRef, Span> found) {
        Transaction creator = unwritten.get(ref.tx());
        if (creator != null) {
            creator.produces().stream()
                    .filter(output ->
                            output.index() == ref.index() && batch.keys().matches(output))
                    .forEach(output -> found.put(ref, output.cbor()));
        }
    }

    private Map<OutputRef, Span> load(List<PlacedTx> spenders, List<OutputRef> inputs) throws SQLException {
        Map<OutputRef, StoredCbor.Part> parts = new LinkedHashMap<>();
        try (PreparedStatement query = batch.connection().prepareStatement(stored ? SPENT : UNSPENT)) {
            if (stored) {
                query.setObject(
                        1, spenders.stream().mapToLong(PlacedTx::position).toArray());
                query.setObject(
                        2,
                        spenders.stream()
                                .mapToLong(placed -> Position.slot(placed.position()))
                                .toArray());
            } else {
                BatchOutputs.bindWanted(
                        query,
                        inputs.stream()
                                .filter(ref -> !unwritten.containsKey(ref.tx()))
                                .toList());
            }
            try (ResultSet row = query.executeQuery()) {
                while (row.next()) {
                    parts.put(
                            new OutputRef(new Hash(row.getBytes(1)), row.getInt(2)),
                            new StoredCbor.Part(row.getLong(3), row.getInt(4), row.getInt(5)));
                }
            }
        }
        Iterator<byte[]> bytes = StoredCbor.parts(batch.connection(), List.copyOf(parts.values()))
                .iterator();
        Map<OutputRef, Span> found = new HashMap<>();
        parts.keySet().forEach(ref -> found.put(ref, Span.of(bytes.next())));
        return found;
    }

    private static @Nullable Map<OutputRef, Output> decode(Transaction tx, Map<OutputRef, Span> found) {
        Map<OutputRef, Output> consumed = new HashMap<>();
        long bytes = 0;
        for (OutputRef ref : tx.consumes()) {
            Span cbor = found.get(ref);
            if (cbor != null) {
                bytes += cbor.length();
                if (bytes > MOST_BYTES_OF_A_TX) {
                    return null;
                }
                consumed.put(ref, Output.decode(ref.index(), cbor));
            }
        }
        return consumed;
    }
}
