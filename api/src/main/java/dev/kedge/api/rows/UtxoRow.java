package dev.kedge.api.rows;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.paging.Row;
import dev.kedge.api.paging.RowKey;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.tx.Output;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An output that is unspent as of some block.
 *
 * @param output null until something needs more of it than the index holds
 */
public record UtxoRow(
        RowKey key,
        BigInteger lovelace,
        boolean hasAssets,
        TxBytes.Slice slice,
        @Nullable Output output) implements Row {

    public static UtxoRow of(long position, Output output) {
        RowKey key = new RowKey(position, output.index());
        return new UtxoRow(
                key,
                output.lovelace(),
                !output.assets().isEmpty(),
                new TxBytes.Slice(key, output.cbor().start(), output.cbor().length()),
                output);
    }

    /** The same rows, each with its output. */
    public static List<UtxoRow> withOutputs(Snapshot snapshot, List<UtxoRow> rows) {
        Map<RowKey, Output> outputs = TxBytes.outputs(
                snapshot,
                rows.stream()
                        .filter(row -> row.output == null)
                        .map(UtxoRow::slice)
                        .toList());
        return rows.stream()
                .map(row -> row.output != null
                        ? row
                        : new UtxoRow(row.key, row.lovelace, row.hasAssets, row.slice, outputs.get(row.key)))
                .toList();
    }

    /** Of a row from {@link #withOutputs}. */
    public Output loaded() {
        return requireNonNull(output);
    }
}
