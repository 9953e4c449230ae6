package dev.kedge.api.items;

import dev.kedge.store.outputs.MovementRow;
import dev.kedge.store.read.Snapshot;
import java.util.Iterator;
import java.util.List;

@Doc("An output's creation, or its spending.")
public record MovementItem(
        @Doc("created or spent.") String kind,
        @Doc("The transaction that did it.") String tx,
        BlockReference block,
        UtxoItem output) {

    /** Renders the rows, and stops early where they fill a page. */
    public static List<MovementItem> of(Snapshot snapshot, List<MovementRow> rows) {
        List<UtxoItem> outputs =
                UtxoItem.of(snapshot, rows.stream().map(MovementRow::output).toList());
        Iterator<UtxoItem> each = outputs.iterator();
        return TxLocation.withEach(
                snapshot,
                rows.subList(0, outputs.size()),
                (row, place) -> new MovementItem(
                        row.isSpending() ? "spent" : "created", place.tx(), place.block(), each.next()));
    }
}
