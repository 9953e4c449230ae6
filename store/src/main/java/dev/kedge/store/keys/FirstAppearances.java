package dev.kedge.store.keys;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Turns assets and addresses into the places where the chain first named them, and back. */
public final class FirstAppearances {
    private FirstAppearances() {}

    public static Map<RowKey, AssetId> assets(Snapshot snapshot, Stream<RowKey> keys) {
        return at(snapshot, "asset", keys, AssetId::new);
    }

    public static Map<RowKey, Address> addresses(Snapshot snapshot, Stream<RowKey> keys) {
        return at(snapshot, "address", keys, Address::new);
    }

    /** Where each of these, which are all of one kind, was first seen. */
    public static <T extends Bytes> Map<T, RowKey> of(Snapshot snapshot, Stream<T> named) {
        List<T> wanted = named.distinct().toList();
        if (wanted.isEmpty()) {
            return Map.of();
        }
        String table = wanted.get(0) instanceof Address ? "address" : "asset";
        Sql query = Sql.of(
                "SELECT n, position, rank FROM unnest(?::bytea[]) WITH ORDINALITY wanted(bytes, n) JOIN " + table
                        + " USING (bytes)",
                Sql.bytes(wanted));
        return snapshot.fetchMap(
                query, row -> wanted.get(row.getInt(1) - 1), row -> new RowKey(row.getLong(2), row.getInt(3)));
    }

    private static <T> Map<RowKey, T> at(
            Snapshot snapshot, String table, Stream<RowKey> keys, Function<byte[], T> value) {
        List<RowKey> wanted = keys.distinct().toList();
        if (wanted.isEmpty()) {
            return Map.of();
        }
        Sql query = Sql.of(
                "SELECT position, rank, bytes FROM unnest(?::bigint[], ?::int[]) wanted(position, rank) JOIN " + table
                        + " USING (position, rank)",
                Sql.array(wanted, RowKey::position),
                wanted.stream().mapToInt(RowKey::ordinal).toArray());
        return snapshot.fetchMap(
                query, row -> new RowKey(row.getLong(1), row.getInt(2)), row -> value.apply(row.getBytes(3)));
    }
}
