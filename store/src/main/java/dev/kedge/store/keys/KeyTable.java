package dev.kedge.store.keys;

import static dev.kedge.store.jooq.Tables.ADDRESS;
import static dev.kedge.store.jooq.Tables.ASSET;
import static dev.kedge.store.jooq.Tables.CREDENTIAL;
import static dev.kedge.store.jooq.Tables.POLICY;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jooq.Table;

/** The first-seen tables, which give each address, credential, policy and asset its id. */
public enum KeyTable {
    ADDRESSES(ADDRESS),
    CREDENTIALS(CREDENTIAL),
    POLICIES(POLICY),
    ASSETS(ASSET);

    /** A key's id, and its place in its table. */
    public record Entry(long id, long position, int rank) {}

    @SuppressWarnings("ImmutableEnumChecker") // A generated table does not change.
    private final Table<?> table;

    KeyTable(Table<?> table) {
        this.table = table;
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
        return table.getName();
    }

    /** Looks up keys of any kinds, with one query for each kind. Keys never seen are left out. */
    public static Map<Bytes, Long> ids(Connection connection, Collection<? extends Bytes> keys) {
        return lookUp(connection, keys, "id", row -> row.getLong(1));
    }

    public static Map<Bytes, Entry> entries(Connection connection, Collection<? extends Bytes> keys) {
        return lookUp(
                connection,
                keys,
                "id, position, rank",
                row -> new Entry(row.getLong(1), row.getLong(2), row.getInt(3)));
    }

    Table<?> table() {
        return table;
    }

    /** Ids rise in chain order, so the last row of one of the tables has the highest. */
    static long lastId(Connection connection) {
        String lastOfEach = Arrays.stream(values())
                .map(table -> "(SELECT id FROM " + table.tableName() + " ORDER BY position DESC, rank DESC LIMIT 1)")
                .collect(Collectors.joining(", "));
        return Sql.of("SELECT greatest(0, " + lastOfEach + ")")
                .fetch(connection, row -> row.getLong(1))
                .get(0);
    }

    private static <V> Map<Bytes, V> lookUp(
            Connection connection, Collection<? extends Bytes> keys, String columns, Sql.RowReader<V> reader) {
        Map<KeyTable, List<Bytes>> byTable = new EnumMap<>(KeyTable.class);
        keys.forEach(key ->
                byTable.computeIfAbsent(of(key), table -> new ArrayList<>()).add(key));
        Map<Bytes, V> found = new HashMap<>();
        byTable.forEach((table, wanted) -> {
            String query = "SELECT " + columns + ", n FROM unnest(?::bytea[]) WITH ORDINALITY wanted(bytes, n) JOIN "
                    + table.tableName() + " USING (bytes)";
            found.putAll(Sql.of(query, Sql.bytes(wanted)).lookUp(connection, wanted, reader));
        });
        return found;
    }
}
