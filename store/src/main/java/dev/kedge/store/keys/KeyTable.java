package dev.kedge.store.keys;

import dev.kedge.cardano.address.Credential;
import java.util.HashMap;
import java.util.Collection;
import java.util.stream.Collectors;
import java.util.ArrayList;
import dev.kedge.store.packed.Leaves;
import dev.kedge.cardano.address.Address;
import java.util.function.BiConsumer;
import java.sql.Connection;
import java.util.function.Supplier;
import dev.kedge.store.sql.Sql;
import dev.kedge.query.scan.Direction;
import java.util.Map;
import dev.kedge.store.sql.Pipeline;
import dev.kedge.query.scan.RowKey;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import java.util.List;
import java.util.EnumMap;
import java.util.Objects;
import dev.kedge.cardano.Bytes;
import dev.kedge.store.packed.Stretch;
/** The kinds of key that are stored at their first appearance, each with an id. Assets are packed, and the others have a row each. */
public enum KeyTable {
    ADDRESSES("address"),
    CREDENTIALS("credential"),
    POLICIES("policy"),
    ASSETS("asset");

    /** Those that have a row for each key. */
    static final List<KeyTable> IN_ROWS = List.of(ADDRESSES, CREDENTIALS, POLICIES);

    /** A key's id, and its place in its table. */
    public record Entry(long id, RowKey place) {}

    private final String tableName;

    KeyTable(String tableName) {
        this.tableName = tableName;
    }

    public static KeyTable of(Bytes key) {
        if (key instanceof Address) {
            return ADDRESSES;
        }
        if (key instanceof Credential) {
            return CREDENTIALS;
        }
        return key instanceof PolicyId ? POLICIES : ASSETS;
    }

    public String tableName() {
        return tableName;
    }

    /** Looks up keys of any kinds, with one query for each kind. Keys never seen are left out. */
    public static Map<Bytes, Long> ids(Leaves leaves, Collection<? extends Bytes> keys) {
        Map<Bytes, Long> ids = new HashMap<>();
        forEachFound(leaves, keys, (key, entry) -> ids.put(key, entry.id));
        return ids;
    }

    public static Map<Bytes, Entry> entries(Leaves leaves, Collection<? extends Bytes> keys) {
        Map<Bytes, Entry> entries = new HashMap<>();
        forEachFound(leaves, keys, entries::put);
        return entries;
    }

    /** Ids rise in chain order, so the last key of one of the kinds has the highest. */
    static long lastId(Connection connection) {
        String lastOfEach = IN_ROWS.stream()
                .map(table -> "(SELECT id FROM " + table.tableName + " ORDER BY position DESC, rank DESC LIMIT 1)")
                .collect(Collectors.joining(", "));
        long lastAsset = Leaves.on(connection).first(AssetEntries.IN_ORDER, Stretch.ALL, Direction.DESCENDING, 1).stream()
                .mapToLong(entry -> AssetEntries.ofInOrder(entry).id())
                .sum();
        return Sql.of("SELECT greatest(?, " + lastOfEach + ")", lastAsset)
                .fetch(connection, row -> row.getLong(1))
                .get(0);
    }

    private static void forEachFound(Leaves leaves, Collection<? extends Bytes> keys, BiConsumer<Bytes, Entry> action) {
        Map<KeyTable, List<Bytes>> byTable = new EnumMap<>(KeyTable.class);
        keys.forEach(key -> byTable.computeIfAbsent(of(key), table -> new ArrayList<>()).add(key));
        List<AssetId> assets = Objects.requireNonNullElse(byTable.remove(ASSETS), List.<Bytes>of()).stream()
                .map(AssetId.class::cast)
                .toList();
        List<Supplier<List<Map.Entry<Bytes, Entry>>>> asked = new ArrayList<>();
        byTable.forEach((table, wanted) -> asked.add(table.lookUp(leaves.database(), wanted)));
        AssetEntries.named(leaves, assets).forEach(row -> action.accept(row.asset(), new Entry(row.id(), row.key())));
        asked.forEach(found -> found.get().forEach(one -> action.accept(one.getKey(), one.getValue())));
    }

    private Supplier<List<Map.Entry<Bytes, Entry>>> lookUp(Pipeline database, List<Bytes> wanted) {
        Sql query = wanted.size() == 1
                ? Sql.of("SELECT id, position, rank, 1 FROM " + tableName + " WHERE bytes = ?", (Object) wanted.get(0).bytes())
                : Sql.of(
                        "SELECT id, position, rank, n FROM unnest(?::bytea[]) WITH ORDINALITY wanted(bytes, n) JOIN "
                                + tableName + " USING (bytes)",
                        Sql.bytes(wanted));
        return database.later(
                query,
                row -> Map.entry(
                        wanted.get(row.getInt(4) - 1),
                        new Entry(row.getLong(1), new RowKey(row.getLong(2), row.getInt(3)))));
    }
}
