package dev.kedge.api.carp;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.items.Doc;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.read.Snapshot;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

@Doc("A block. Genesis has era, height, epoch and slot 0.")
record CarpBlock(@Doc("0 Byron to 7 Dijkstra.") int era, String hash, long height, long epoch, long slot) {

    @Doc("A transaction's block, and its place in it.")
    record BlockInfo(@JsonUnwrapped CarpBlock block, int indexInBlock, boolean isValid) {
        BlockInfo(Map<Long, CarpBlock> blocks, long position, boolean valid) {
            this(requireNonNull(blocks.get(Position.slot(position))), Position.index(position), valid);
        }
    }

    static Map<Long, CarpBlock> at(Snapshot snapshot, Collection<Long> slots) {
        Map<Long, CarpBlock> blocks = new HashMap<>();
        BlockRow.at(snapshot, slots)
                .forEach((slot, row) -> blocks.put(
                        slot,
                        new CarpBlock(
                                row.era().number(),
                                row.block().hash().hex(),
                                Math.max(0, row.block().height()),
                                snapshot.network().timeline().epochOf(slot),
                                Math.max(0, slot))));
        return blocks;
    }
}
