package dev.kedge.api.carp;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.items.Doc;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

@Doc("A block. Genesis has era, height, epoch and slot 0.")
record CarpBlock(@Doc("0 Byron to 7 Dijkstra.") int era, String hash, long height, long epoch, long slot) {

    @Doc("A transaction's block, and its place in it.")
    record BlockInfo(@JsonUnwrapped CarpBlock block, int indexInBlock, boolean isValid) {
        BlockInfo(Map<Long, CarpBlock> blocks, long position, boolean valid) {
            this(requireNonNull(blocks.get(Position.slot(position))), Position.index(position), valid);
        }
    }

    static Map<Long, CarpBlock> at(Snapshot snapshot, Collection<Long> slots) {
        Sql query = Sql.of(
                "SELECT slot, era, hash, height FROM block WHERE slot = ANY(?::bigint[])",
                Sql.array(Set.copyOf(slots)));
        return snapshot.fetchWithoutCoverage(query, row -> Map.entry(row.getLong(1), of(snapshot, row))).stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    private static CarpBlock of(Snapshot snapshot, ResultSet row) throws SQLException {
        long slot = row.getLong(1);
        return new CarpBlock(
                row.getInt(2),
                Hex.of(row.getBytes(3)),
                Math.max(0, row.getLong(4)),
                snapshot.network().timeline().epochOf(slot),
                Math.max(0, slot));
    }
}
