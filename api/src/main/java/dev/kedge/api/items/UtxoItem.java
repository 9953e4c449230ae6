package dev.kedge.api.items;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.cardano.tx.Output;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import java.util.Iterator;
import java.util.List;

@Doc("An output, with the transaction that created it.")
public record UtxoItem(
        String tx,
        int index,
        @Doc("The block that created it.") BlockReference block,
        @JsonUnwrapped OutputView output) {
    /** Renders the rows, and stops early where they fill a page. */
    public static List<UtxoItem> of(Snapshot snapshot, List<UtxoRow> rows) {
        TxLocation.expect(snapshot, rows);
        List<Output> outputs = UtxoRow.firstOutputs(snapshot, rows);
        Iterator<Output> each = outputs.iterator();
        return TxLocation.withEach(
                snapshot,
                rows.subList(0, outputs.size()),
                (row, created) -> new UtxoItem(
                        created.tx(),
                        row.key().ordinal(),
                        created.block(),
                        OutputView.of(each.next(), snapshot.scope())));
    }
}
