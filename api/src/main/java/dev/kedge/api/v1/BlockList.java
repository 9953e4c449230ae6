package dev.kedge.api.v1;

import dev.kedge.api.items.BlockItem;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.query.Problem;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.blocks.ProducedBlocks;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Map;

/** The blocks of the chain, without genesis and Byron's epoch boundary blocks. */
final class BlockList extends ListDefinition<Snapshot, BlockItem> {
    private static final Param<Credential> PRODUCERS =
            Filters.pool("producer", "The pool that made the block.").repeated();
    private static final Param<Long> EPOCHS =
            Filters.epoch("The block's epoch.").repeated();

    BlockList() {
        super("blocks", "Blocks", BlockItem.class, List.of(PRODUCERS, EPOCHS), List.of(), List.of("chain"));
    }

    @Override
    public boolean needsWholeChain(Query query) {
        return false;
    }

    @Override
    public void requireCovered(Query query, Snapshot snapshot) {
        // Every index has every block.
        snapshot.coverage().requireNothing();
        if (query.has(PRODUCERS) && ProducedBlocks.lacksHeaders(snapshot)) {
            throw new Problem(
                    Problem.Code.NOT_INDEXED,
                    "Version 0.1 stored some of this index's blocks without their headers, which tell who made them."
                            + " Import the chain's files again, or leave `producer` out.");
        }
    }

    @Override
    public FilteredList<?, BlockItem> open(Query query, Snapshot snapshot, BlockRef until) {
        RowSource<BlockRow> source =
                query.has(PRODUCERS) ? ProducedBlocks.by(snapshot, query.all(PRODUCERS)) : BlockRow.all(snapshot);
        return new FilteredList<>(
                query.has(EPOCHS)
                        ? source.withinAny(
                                slotsOf(query.all(EPOCHS), snapshot.network().timeline(), until))
                        : source,
                query.has(PRODUCERS),
                ListVisibility.BLOCKS.in(snapshot),
                Map.of(),
                rows -> BlockItem.of(snapshot, rows));
    }

    /** Leaves out the epochs that have not begun, whose slots may be too large for a position. */
    private static List<Range> slotsOf(List<Long> epochs, Timeline timeline, BlockRef until) {
        return epochs.stream()
                .filter(epoch -> epoch <= timeline.epochOf(until.slot()))
                .map(epoch -> Range.ofSlots(timeline.firstSlotOf(epoch), timeline.firstSlotOf(epoch + 1) - 1))
                .toList();
    }
}
