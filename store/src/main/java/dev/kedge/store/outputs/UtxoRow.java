package dev.kedge.store.outputs;

import dev.kedge.cardano.tx.Output;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.read.PageBytes;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

/** An output that is unspent as of some block, with what the index holds of it. The rest is in its transaction's bytes. */
public record UtxoRow(RowKey key, BigInteger lovelace, boolean hasAssets, OutputSlice slice) implements Row {

    public static UtxoRow of(long position, Output output) {
        RowKey key = new RowKey(position, output.index());
        return new UtxoRow(
                key,
                output.lovelace(),
                !output.assets().isEmpty(),
                new OutputSlice(key, output.cbor().start(), output.cbor().length()));
    }

    public static UtxoRow of(OutputSlice slice, Output output) {
        return new UtxoRow(slice.output(), output.lovelace(), !output.assets().isEmpty(), slice);
    }

    /** The outputs of the first rows: of all, unless they fill {@link PageBytes a page} before. */
    public static List<Output> firstOutputs(Snapshot snapshot, List<UtxoRow> rows) {
        Iterator<Output> outputs = outputs(snapshot, rows);
        List<Output> first = new ArrayList<>();
        for (PageBytes page = new PageBytes(); outputs.hasNext() && !page.isFull(); ) {
            Output output = outputs.next();
            first.add(output);
            page.add(PageBytes.of(output));
        }
        return first;
    }

    /** In the same order, each read when it is reached. */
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
