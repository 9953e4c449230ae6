package dev.kedge.api.items;

import dev.kedge.ledger.model.Pool;
import java.util.Locale;

/** Whether a pool has announced its retirement, and whether that has come. */
public enum PoolStatus {
    ACTIVE,
    RETIRING,
    RETIRED;

    public static PoolStatus of(Pool pool) {
        if (pool.retirement() == null) {
            return ACTIVE;
        }
        return pool.retired() ? RETIRED : RETIRING;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
