package dev.kedge.store.keys;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.read.Lookup;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Pipeline;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The kinds of key that are stored at their first appearance, each with an id. Assets are packed, and the others have a row each. */
public enum KeyTable {
    ADDRESSES("address"),
    CREDENTIALS("credential"),
    POLICIES("policy"),
    ASSETS("asset");

    /** Those that have a row for each key. */
    static final List<KeyTable> IN_ROWS = List.of(ADDRESSES, CREDENTIALS, POLICIES);

    private static final Lookup<Bytes, Long> IDS = new Lookup<>(10_000, KeyTable::idsLater);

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
        ask(leaves.database(), leaves, keys, (key, entry) -> ids.put(key, entry.id))
                .run();
        return ids;
    }

    /** The same within a request, without the keys that its scope conceals. It does not ask the coverage. */
    public static Map<Bytes, Long> ids(Snapshot snapshot, Collection<? extends Bytes> keys) {
        return IDS.all(
                snapshot,
                keys.stream().filter(key -> !snapshot.scope().conceals(key)).toList());
    }

    /** Looks up the addresses, credentials and policies among these with the request's next round trip. */
    public static void expect(Snapshot snapshot, Collection<? extends Bytes> keys) {
        IDS.expect(
                snapshot,
                keys.stream()
                        .filter(key -> of(key) != ASSETS && !snapshot.scope().conceals(key))
                        .toList());
    }

    public static Map<Bytes, Entry> entries(Leaves leaves, Collection<? extends Bytes> keys) {
        Map<Bytes, Entry> entries = new HashMap<>();
        ask(leaves.database(), leaves, keys, entries::put).run();
        return entries;
    }

    /** Ids rise in chain order, so the last key of one of the kinds has the highest. */
    static long lastId(Connection connection) {
        String lastOfEach = IN_ROWS.stream()
                .map(table -> "(SELECT id FROM " + table.tableName + " ORDER BY position DESC, rank DESC LIMIT 1)")
                .collect(Collectors.joining(", "));
        long lastAsset =
                Leaves.on(connection).first(AssetEntries.IN_ORDER, Stretch.ALL, Direction.DESCENDING, 1).stream()
                        .mapToLong(entry -> AssetEntries.ofInOrder(entry).id())
                        .sum();
        return Sql.of("SELECT greatest(?, " + lastOfEach + ")", lastAsset)
                .fetch(connection, row -> row.getLong(1))
                .get(0);
    }

    private static Supplier<Map<Bytes, Long>> idsLater(Snapshot snapshot, List<Bytes> keys) {
        Map<Bytes, Long> ids = new HashMap<>();
        Runnable read = ask(snapshot.uncovered(), snapshot.leaves(), keys, (key, entry) -> ids.put(key, entry.id));
        AtomicBoolean isRead = new AtomicBoolean();
        return () -> {
            if (!isRead.get()) {
                read.run();
                isRead.set(true);
            }
            return ids;
        };
    }

    /** Queues the statements. What it returns passes each key that they find to the action. */
    private static Runnable ask(
            Pipeline database, Leaves leaves, Collection<? extends Bytes> keys, BiConsumer<Bytes, Entry> action) {
        Map<KeyTable, List<Bytes>> byTable = new EnumMap<>(KeyTable.class);
        keys.forEach(key ->
                byTable.computeIfAbsent(of(key), table -> new ArrayList<>()).add(key));
        List<AssetId> assets = Objects.requireNonNullElse(byTable.remove(ASSETS), List.<Bytes>of()).stream()
                .map(AssetId.class::cast)
                .toList();
        List<Supplier<List<Map.Entry<Bytes, Entry>>>> asked = new ArrayList<>();
        byTable.forEach((table, wanted) -> asked.add(table.lookUp(database, wanted)));
        return () -> {
            if (!assets.isEmpty()) {
                AssetEntries.named(leaves, assets)
                        .forEach(row -> action.accept(row.asset(), new Entry(row.id(), row.key())));
            }
            asked.forEach(found -> found.get().forEach(one -> action.accept(one.getKey(), one.getValue())));
        };
    }

    private Supplier<List<Map.Entry<Bytes, Entry>>> lookUp(Pipeline database, List<Bytes> wanted) {
        Sql query = wanted.size() == 1
                ? Sql.of("SELECT id, position, rank, 1 FROM " + tableName + " WHERE bytes = ?", (Object)
                        wanted.get(0).bytes())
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
