package dev.kedge.store.outputs;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.read.Hit;
import dev.kedge.store.read.PageBytes;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.Statements;
import dev.kedge.store.sql.Sql;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** An output that is unspent as of some block, with what the index holds of it. The rest is in its transaction's bytes. */
public record UtxoRow(RowKey key, BigInteger lovelace, boolean hasAssets, OutputSlice slice) implements Row {
    private static final String WITH_REFERENCES = """
            SELECT tx_hash, index, position, lovelace, has_assets, cbor_start, cbor_length
            FROM unnest(?::bytea[], ?::int[]) wanted(tx_hash, index) JOIN utxo USING (tx_hash, index)""";

    public static UtxoRow of(long position, Output output) {
        return of(
                new OutputSlice(
                        new RowKey(position, output.index()),
                        output.cbor().start(),
                        output.cbor().length()),
                output);
    }

    public static UtxoRow of(OutputSlice slice, Output output) {
        return new UtxoRow(slice.output(), output.lovelace(), !output.assets().isEmpty(), slice);
    }

    public static UtxoRow of(StoredOutput output) {
        return new UtxoRow(output.key(), output.lovelace(), output.hasAssets(), OutputSlice.of(output));
    }

    /** The payload must start with lovelace, has_assets, cbor_start and cbor_length. */
    public static UtxoRow of(Hit hit) {
        return new UtxoRow(
                hit.key(),
                hit.get(0, BigDecimal.class).toBigIntegerExact(),
                hit.get(1, Boolean.class),
                new OutputSlice(hit.key(), hit.get(2, Integer.class), hit.get(3, Integer.class)));
    }

    /** Those of these outputs that are unspent at the tip. */
    public static Map<OutputRef, UtxoRow> withReferences(Statements index, List<OutputRef> refs) {
        if (refs.isEmpty()) {
            return Map.of();
        }
        return index.fetchMap(
                Sql.of(WITH_REFERENCES, Sql.bytes(refs, ref -> ref.tx().bytes()), Sql.ints(refs, OutputRef::index)),
                row -> new OutputRef(new Hash(row.getBytes(1)), row.getInt(2)),
                row -> {
                    RowKey key = new RowKey(row.getLong(3), row.getInt(2));
                    return new UtxoRow(
                            key,
                            row.getBigDecimal(4).toBigIntegerExact(),
                            row.getBoolean(5),
                            new OutputSlice(key, row.getInt(6), row.getInt(7)));
                });
    }

    /** The rows' outputs in the same order, until they fill {@link PageBytes a page}. */
    public static List<Output> firstOutputs(Snapshot snapshot, List<UtxoRow> rows) {
        return PageBytes.first(outputs(snapshot, rows), PageBytes::of);
    }

    /** The rows' outputs in the same order, each read when it is reached. */
    public static Iterator<Output> outputs(Snapshot snapshot, List<UtxoRow> rows) {
        return OutputSlice.read(snapshot, rows.stream().map(UtxoRow::slice).toList());
    }

    /** The rows whose output passes. */
    public static List<UtxoRow> where(Snapshot snapshot, List<UtxoRow> rows, Predicate<Output> test) {
        Iterator<Output> outputs = outputs(snapshot, rows);
        List<UtxoRow> passed = new ArrayList<>();
        for (UtxoRow row : rows) {
            if (test.test(outputs.next())) {
                passed.add(row);
            }
        }
        return passed;
    }

    /** The rows whose address the caller's scope shows. */
    public static List<UtxoRow> inScope(Snapshot snapshot, List<UtxoRow> rows) {
        return where(
                snapshot,
                rows,
                output -> snapshot.scope().shows(output.address().credentials()));
    }
}
