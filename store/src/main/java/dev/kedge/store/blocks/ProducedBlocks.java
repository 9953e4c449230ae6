package dev.kedge.store.blocks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds blocks by the pools that made them. */
public final class ProducedBlocks {
    /** The B-tree has the first eight bytes of the signer's hash, and the block's position. */
    private static final OrderedIndex BY_SIGNER = OrderedIndex.of(Sql.of("block_header"), "(slot << 20)", null, "")
            .where("substring(issuer FROM 2 FOR 8) = int8send(lane.key0)");

    private ProducedBlocks() {}

    /** The blocks whose {@link BlockSummary#producer} is one of these pools. */
    public static RowSource<BlockRow> by(Snapshot snapshot, Collection<Credential> pools) {
        List<Long> keys = pools.stream()
                .filter(pool -> !snapshot.scope().conceals(pool))
                .map(pool -> ByteBuffer.wrap(pool.hash()).getLong())
                .toList();
        Set<Credential> wanted = new HashSet<>(pools);
        return new Merge(snapshot, BY_SIGNER.lanes(keys)).then(hits -> {
            List<Long> slots = hits.stream().map(hit -> hit.key().slot()).toList();
            Map<Long, BlockRow> bySlot = BlockRow.at(snapshot, slots);
            Map<Long, BlockSummary> summaries = BlockSummary.of(snapshot, List.copyOf(bySlot.values()));
            return slots.stream()
                    .filter(slot ->
                            wanted.contains(requireNonNull(summaries.get(slot)).producer()))
                    .map(slot -> requireNonNull(bySlot.get(slot)))
                    .toList();
        });
    }

    /** Whether the index has blocks from its first format whose headers no import has filled in. */
    public static boolean lacksHeaders(Snapshot snapshot) {
        return snapshot.uncovered()
                .fetchFirst(Sql.of("SELECT first_slot FROM header_gap"), row -> row.getLong(1))
                .isPresent();
    }
}
