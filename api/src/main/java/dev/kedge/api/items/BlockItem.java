package dev.kedge.api.items;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.blocks.BlockSummary;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

@Doc("A block.")
public record BlockItem(
        String hash,
        long slot,
        long height,
        String time,

        @Doc("The hash in its header; null where a chain has no block before it.") @Nullable
        String previous,

        @Doc("From byron to dijkstra.") String era,
        long epoch,
        @Doc("Of its header and body, in bytes.") int size,
        int transactionCount,

        @Doc(
                "The pool that made it. Null for a block of Byron or of the genesis keys, and where an upgraded index lacks its header.")
        @Nullable
        String producer,

        @Doc("What its transactions paid. Null if that follows from outputs that the index lacks.") @Nullable @Quantity
        String fees,

        @Doc("The lovelace in the outputs that it created.") @Quantity
        String output) {
    public static List<BlockItem> of(Snapshot snapshot, List<BlockRow> rows) {
        Map<Long, BlockSummary> summaries = BlockSummary.of(snapshot, rows);
        return rows.stream()
                .map(row -> of(
                        row,
                        requireNonNull(summaries.get(row.block().slot())),
                        snapshot.network().timeline()))
                .toList();
    }

    /** The block's item, unless the authorizer hides it. */
    public static Optional<BlockItem> ifVisible(Snapshot snapshot, BlockRef block) {
        return of(snapshot, ListVisibility.BLOCKS.visible(snapshot, List.of(BlockRow.of(snapshot, block)))).stream()
                .findFirst();
    }

    private static BlockItem of(BlockRow row, BlockSummary summary, Timeline timeline) {
        BlockReference block = BlockReference.of(row.block(), timeline);
        return new BlockItem(
                block.hash(),
                block.slot(),
                block.height(),
                block.time(),
                Objects.toString(row.previous(), null),
                row.era().toString(),
                timeline.epochOf(block.slot()),
                row.size(),
                row.transactionCount(),
                Spellings.of(summary.producer(), CredentialSpelling.Role.POOL),
                Spellings.decimal(summary.fees()),
                summary.output().toString());
    }
}
