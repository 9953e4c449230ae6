package dev.kedge.store.keys;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.util.HashMap;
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

    /** Where each of these was first seen. Those that the chain has never named are left out. */
    public static Map<Bytes, RowKey> of(Snapshot snapshot, Stream<? extends Bytes> keys) {
        Map<Bytes, RowKey> places = new HashMap<>();
        KeyTable.entries(snapshot.connection(), keys.distinct().toList())
                .forEach((key, entry) -> places.put(key, new RowKey(entry.position(), entry.rank())));
        return places;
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
