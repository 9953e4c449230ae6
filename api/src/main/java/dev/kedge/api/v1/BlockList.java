package dev.kedge.api.v1;

import static dev.kedge.schema.jooq.Tables.BLOCK;

import dev.kedge.api.http.BlockReference;
import dev.kedge.api.http.Doc;
import dev.kedge.api.http.Query;
import dev.kedge.api.paging.ListDefinition;
import dev.kedge.api.paging.Listing;
import dev.kedge.api.paging.Row;
import dev.kedge.api.paging.RowKey;
import dev.kedge.api.paging.Source;
import dev.kedge.api.paging.Visibility;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Era;
import dev.kedge.schema.BlockRef;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jooq.Record;
import org.jspecify.annotations.Nullable;

/** The blocks of the chain, without genesis and Byron's epoch boundary blocks. */
public final class BlockList extends ListDefinition<BlockList.BlockItem> {
    private static final Visibility<BlockRow> VISIBILITY =
            new Visibility<>("blocks", scope -> false, (snapshot, rows) -> rows, BlockList::items);

    @Doc("A block.")
    public record BlockItem(
            String hash,
            long slot,
            long height,
            String time,

            @Doc("The hash in its header; null where a chain has no block before it.") @Nullable
            String previous,

            @Doc("From byron to conway.") String era,
            long epoch,
            @Doc("Of its header and body, in bytes.") int size,
            int transactionCount) {

        static BlockItem of(Record row, Snapshot snapshot) {
            BlockReference block = snapshot.reference(snapshot.remember(BlockRef.of(row)));
            byte[] previous = row.get(BLOCK.PREVIOUS);
            return new BlockItem(
                    block.hash(),
                    block.slot(),
                    block.height(),
                    block.time(),
                    previous == null ? null : new Hash(previous).hex(),
                    Era.ofNumber(row.get(BLOCK.ERA)).toString(),
                    snapshot.network().timeline().epochOf(block.slot()),
                    row.get(BLOCK.SIZE),
                    row.get(BLOCK.TX_COUNT));
        }
    }

    private record BlockRow(RowKey key, Record columns) implements Row {
        /** A block's key is the first of its slot. */
        static BlockRow of(Record columns) {
            return new BlockRow(RowKey.firstOfSlot(columns.get(BLOCK.SLOT)), columns);
        }
    }

    BlockList() {
        super("blocks", "Blocks", BlockItem.class, List.of(), List.of(), List.of("chain"));
    }

    @Override
    public boolean needsWholeChain(Query query) {
        return false;
    }

    @Override
    public Listing<?, BlockItem> open(Query query, Snapshot snapshot, BlockRef until) {

        Source<BlockRow> source = (range, direction, entries) -> {
            List<BlockRow> rows = snapshot.sql()
                    .selectFrom(BLOCK)
                    .where(BLOCK.SLOT.between(
                            Math.max(0, range.from().previous().slot() + 1),
                            range.to().slot()))
                    .orderBy(direction.of(BLOCK.SLOT))
                    .limit(entries)
                    .fetch(BlockRow::of);
            return new Source.Scan<>(
                    rows, rows.size() < entries ? null : rows.get(entries - 1).key());
        };
        return new Listing<>(source, false, VISIBILITY, Map.of(), rows -> items(snapshot, rows));
    }

    /** The block's item, unless the authorizer hides it. */
    public static Optional<BlockItem> visible(Snapshot snapshot, BlockRef block) {
        List<BlockRow> row = snapshot.sql()
                .selectFrom(BLOCK)
                .where(BLOCK.SLOT.eq(block.slot()))
                .fetch(BlockRow::of);
        return items(snapshot, VISIBILITY.visible(snapshot, row)).stream().findFirst();
    }

    private static List<BlockItem> items(Snapshot snapshot, List<BlockRow> rows) {
        return rows.stream().map(row -> BlockItem.of(row.columns(), snapshot)).toList();
    }
}
