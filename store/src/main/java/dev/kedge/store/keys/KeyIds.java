package dev.kedge.store.keys;

import dev.kedge.cardano.Bytes;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.decoded.NamedKeys;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sessions;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The ids of addresses, credentials, policies and assets: from a bounded cache, and then by one look-up per batch. */
public final class KeyIds {
    public static final long NONE = CopyRows.NO_ID;

    private static final long GENERATION_BYTES =
            Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 10);

    // Two generations: what the current one does not use is dropped with the one before.
    private KeyIdTable current = new KeyIdTable();
    private KeyIdTable previous = new KeyIdTable();
    private long last = NONE;

    /** Makes {@link #find} right for every key of these transactions, and gives them the ids that are at hand. */
    public void load(Connection connection, List<PlacedTx> transactions) throws SQLException {
        if (last == NONE) {
            last = lastStored(connection);
        }
        if (current.heapBytes() > GENERATION_BYTES) {
            previous = current;
            current = new KeyIdTable();
        }
        Set<Bytes> missing = new HashSet<>();
        for (PlacedTx placed : transactions) {
            NamedKeys named = placed.decoded().named();
            for (int i = 0; i < named.size(); i++) {
                long id = cached(named.key(i));
                placed.keyIds()[i] = id;
                if (id == NONE) {
                    missing.add(named.key(i));
                }
            }
        }
        KeyTable.ids(connection, missing).forEach(current::put);
    }

    /** {@link #NONE} for null, and for a key that the chain has not named yet. */
    public long find(@Nullable Bytes key) {
        return key == null ? NONE : current.get(key);
    }

    long assign(Bytes key) {
        current.put(key, ++last);
        return last;
    }

    private long cached(Bytes key) {
        long id = current.get(key);
        if (id == NONE) {
            id = previous.get(key);
            if (id != NONE) {
                current.put(key, id);
            }
        }
        return id;
    }

    // Ids rise in chain order, so the last row of one of the tables has the highest.
    private static long lastStored(Connection connection) {
        String lastOfEach = Arrays.stream(KeyTable.values())
                .map(table -> "(SELECT id FROM " + table.tableName() + " ORDER BY position DESC, rank DESC LIMIT 1)")
                .collect(Collectors.joining(", "));
        return Sessions.sql(connection)
                .fetchSingle("SELECT greatest(0, " + lastOfEach + ")")
                .get(0, Long.class);
    }
}
