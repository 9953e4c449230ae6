package dev.kedge.api.v1;

import dev.kedge.api.items.BlockItem;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.params.Query;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Map;

/** The blocks of the chain, without genesis and Byron's epoch boundary blocks. */
final class BlockList extends ListDefinition<Snapshot, BlockItem> {
    BlockList() {
        super("blocks", "Blocks", BlockItem.class, List.of(), List.of(), List.of("chain"));
    }

    @Override
    public boolean needsWholeChain(Query query) {
        return false;
    }

    @Override
    public void requireCovered(Query query, Snapshot snapshot) {
        // Every index has every block.
    }

    @Override
    public FilteredList<?, BlockItem> open(Query query, Snapshot snapshot, BlockRef until) {
        return new FilteredList<>(
                BlockRow.all(snapshot),
                false,
                ListVisibility.BLOCKS.in(snapshot),
                Map.of(),
                rows -> BlockItem.of(snapshot, rows));
    }
}
