package dev.kedge.api.carp;

import static dev.kedge.schema.jooq.Tables.BLOCK;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.items.Doc;
import dev.kedge.cardano.Hash;
import dev.kedge.query.snapshot.Snapshot;
import dev.kedge.schema.Position;
import java.util.Collection;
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
        return snapshot.sqlWithoutCoverage()
                .select(BLOCK.ERA, BLOCK.HASH, BLOCK.HEIGHT, BLOCK.SLOT)
                .from(BLOCK)
                .where(Snapshot.among(BLOCK.SLOT, slots))
                .fetchMap(
                        BLOCK.SLOT,
                        row -> new CarpBlock(
                                row.value1(),
                                new Hash(row.value2()).hex(),
                                Math.max(0, row.value3()),
                                snapshot.network().timeline().epochOf(row.value4()),
                                Math.max(0, row.value4())));
    }
}
