package dev.kedge.store.batch;

import dev.kedge.cardano.Bytes;
import dev.kedge.store.sql.CopyRows;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The ids of the addresses, credentials, policies and assets that one batch names.
 *
 * @param lastStored the highest id that an earlier batch gave
 */
public record KeyIds(ToLongFunction<Bytes> table, long lastStored) {
    public static final long NONE = CopyRows.NO_ID;

    /** Returns {@link #NONE} for null. */
    public long find(@Nullable Bytes key) {
        return key == null ? NONE : table.applyAsLong(key);
    }

    /** Whether an earlier batch named the key with this id, so that it can have rows already. */
    public boolean isStored(long id) {
        return id != NONE && id <= lastStored;
    }
}
