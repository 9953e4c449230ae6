package dev.kedge.api.items;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.query.access.Scope;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.pending.PendingSet;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Doc("An unspent output, with the transaction that created it.")
public record UnspentItem(
        String tx,
        int index,

        @Doc("The block that created it. Null only for a pending output.") @Nullable
        BlockReference block,

        @JsonUnwrapped OutputView output,

        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Doc("With pending=true: a pending transaction creates it.")
        @Nullable
        Boolean pending) {

    /** Renders the rows, and stops early where they fill a page. */
    public static List<UnspentItem> of(Snapshot snapshot, List<UtxoRow> rows) {
        return UtxoItem.of(snapshot, rows).stream()
                .map(item -> new UnspentItem(item.tx(), item.index(), item.block(), item.output(), null))
                .toList();
    }

    public static UnspentItem of(PendingSet.Referenced pending, Scope scope) {
        return new UnspentItem(
                pending.ref().tx().hex(), pending.ref().index(), null, OutputView.of(pending.output(), scope), true);
    }
}
