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
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns assets and addresses into the places where the chain first named them, and back. */
public final class FirstAppearances {
    private static final String ADDRESSES =
            "SELECT position, rank, bytes FROM unnest(?::bigint[], ?::int[]) wanted(position, rank) JOIN address USING (position, rank)";

    private FirstAppearances() {}

    public static Map<RowKey, AssetId> assets(Snapshot snapshot, Stream<RowKey> keys) {
        return AssetEntries.at(snapshot.leaves(), keys.distinct().toList()).stream()
                .collect(Collectors.toMap(AssetRow::key, AssetRow::asset));
    }

    public static Map<RowKey, Address> addresses(Snapshot snapshot, Stream<RowKey> keys) {
        return addressesLater(snapshot, keys).get();
    }

    /** Its statement can travel with the next one. */
    public static Supplier<Map<RowKey, Address>> addressesLater(Snapshot snapshot, Stream<RowKey> keys) {
        List<RowKey> wanted = keys.distinct().toList();
        if (wanted.isEmpty()) {
            return Map::of;
        }
        Supplier<List<Map.Entry<RowKey, Address>>> rows = snapshot.later(
                Sql.of(ADDRESSES, Sql.array(wanted, RowKey::position), Sql.ints(wanted, RowKey::ordinal)),
                row -> Map.entry(new RowKey(row.getLong(1), row.getInt(2)), new Address(row.getBytes(3))));
        return () -> rows.get().stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** Where each of these was first seen. Those that the chain has never named are left out. */
    public static Map<Bytes, RowKey> of(Snapshot snapshot, Stream<? extends Bytes> keys) {
        Map<Bytes, RowKey> places = new HashMap<>();
        KeyTable.entries(snapshot.leaves(), keys.distinct().toList())
                .forEach((key, entry) -> places.put(key, entry.place()));
        return places;
    }
}
