package dev.kedge.api.rows;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.paging.PageBytes;
import dev.kedge.api.paging.Row;
import dev.kedge.api.paging.RowKey;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.tx.Output;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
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

    /** Passes each row with its output, of which it holds no more than a page at a time. */
    public static void forEachOutput(Snapshot snapshot, List<UtxoRow> rows, BiConsumer<UtxoRow, Output> action) {
        for (List<UtxoRow> left = rows; !left.isEmpty(); ) {
            List<UtxoRow> loaded = withOutputs(snapshot, PageBytes.first(left, row -> row.slice.length()));
            for (int i = 0; i < loaded.size(); i++) {
                action.accept(left.get(i), loaded.get(i).loaded());
            }
            left = left.subList(loaded.size(), left.size());
        }
    }

    /** The rows whose output passes. */
    public static List<UtxoRow> where(Snapshot snapshot, List<UtxoRow> rows, Predicate<Output> test) {
        List<UtxoRow> passed = new ArrayList<>();
        forEachOutput(snapshot, rows, (row, output) -> {
            if (test.test(output)) {
                passed.add(row);
            }
        });
        return passed;
    }

    /** Of a row from {@link #withOutputs}. */
    public Output loaded() {
        return requireNonNull(output);
    }
}
