package dev.kedge.store.keys;

import static dev.kedge.store.jooq.Tables.ADDRESS;
import static dev.kedge.store.jooq.Tables.ASSET;
import static dev.kedge.store.jooq.Tables.CREDENTIAL;
import static dev.kedge.store.jooq.Tables.POLICY;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.PolicyId;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jooq.Table;
import org.jooq.TableField;

/** The first-seen tables, which give each address, credential, policy and asset its id. */
public enum KeyTable {
    ADDRESSES(ADDRESS.ID),
    CREDENTIALS(CREDENTIAL.ID),
    POLICIES(POLICY.ID),
    ASSETS(ASSET.ID);

    private final String name;

    KeyTable(TableField<?, Long> id) {
        Table<?> table = requireNonNull(id.getTable());
        name = table.getName();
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
        return name;
    }

    /** Looks up keys of any kinds, with one query per kind. Keys never seen are left out. */
    public static Map<Bytes, Long> ids(Connection connection, Collection<? extends Bytes> keys) throws SQLException {
        Map<KeyTable, List<Bytes>> byTable = new EnumMap<>(KeyTable.class);
        keys.forEach(key ->
                byTable.computeIfAbsent(of(key), table -> new ArrayList<>()).add(key));
        Map<Bytes, Long> ids = new HashMap<>();
        for (Map.Entry<KeyTable, List<Bytes>> wanted : byTable.entrySet()) {
            wanted.getKey().lookUp(connection, wanted.getValue(), ids);
        }
        return ids;
    }

    // Plain JDBC sends the array in binary, where jOOQ would spell it out in hex.
    private void lookUp(Connection connection, List<Bytes> keys, Map<Bytes, Long> ids) throws SQLException {
        try (PreparedStatement query = connection.prepareStatement(
                "SELECT n, id FROM unnest(?::bytea[]) WITH ORDINALITY wanted(bytes, n) JOIN " + name
                        + " USING (bytes)")) {
            query.setObject(1, keys.stream().map(Bytes::bytes).toArray(byte[][]::new));
            try (ResultSet found = query.executeQuery()) {
                while (found.next()) {
                    ids.put(keys.get(found.getInt(1) - 1), found.getLong(2));
                }
            }
        }
    }
}
