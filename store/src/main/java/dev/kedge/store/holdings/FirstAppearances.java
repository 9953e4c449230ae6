package dev.kedge.store.holdings;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.keys.KeyTable;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Between assets and addresses, and the places where the chain first named them. */
final class FirstAppearances {
    private FirstAppearances() {}

    /** Of the part of a holding's place that starts at this offset. */
    static RowKey keyIn(byte[] place, int offset) {
        return new RowKey(HoldingTable.position(place, offset), HoldingTable.rank(place, offset));
    }

    static Map<RowKey, AssetId> assets(Snapshot snapshot, List<RowKey> keys) {
        return at(snapshot, "asset", keys, AssetId::new);
    }

    static Map<RowKey, Address> addresses(Snapshot snapshot, List<RowKey> keys) {
        return at(snapshot, "address", keys, Address::new);
    }

    /** Where each of these, which are all of one kind, was first seen. */
    static <T extends Bytes> Map<T, RowKey> of(Snapshot snapshot, Stream<T> named) {
        List<T> wanted = named.distinct().toList();
        if (wanted.isEmpty()) {
            return Map.of();
        }
        Sql query = new Sql(
                "SELECT n, position, rank FROM unnest(?::bytea[]) WITH ORDINALITY wanted(bytes, n) JOIN "
                        + KeyTable.of(wanted.get(0)).tableName() + " USING (bytes)",
                List.<Object>of((Object) wanted.stream().map(Bytes::bytes).toArray(byte[][]::new)));
        return snapshot
                .fetch(
                        query,
                        row -> Map.entry(wanted.get(row.getInt(1) - 1), new RowKey(row.getLong(2), row.getInt(3))))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    private static <T> Map<RowKey, T> at(
            Snapshot snapshot, String table, List<RowKey> keys, Function<byte[], T> value) {
        List<RowKey> wanted = keys.stream().distinct().toList();
        if (wanted.isEmpty()) {
            return Map.of();
        }
        Sql query = Sql.of(
                "SELECT position, rank, bytes FROM unnest(?::bigint[], ?::int[]) wanted(position, rank) JOIN " + table
                        + " USING (position, rank)",
                wanted.stream().mapToLong(RowKey::position).toArray(),
                wanted.stream().mapToInt(RowKey::ordinal).toArray());
        return snapshot
                .fetch(query, row -> Map.entry(new RowKey(row.getLong(1), row.getInt(2)), value.apply(row.getBytes(3))))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}
