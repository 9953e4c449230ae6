package dev.kedge.store.history;

import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxRow;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Conditions that transactions must meet, which are tested as their rows are loaded. */
public final class TxSieve {
    private final List<Sql> conditions = new ArrayList<>();

    /** They must touch one of the keys with these ids. */
    public void touching(Collection<Long> keyIds) {
        conditions.add(Sql.of("""
                EXISTS (SELECT FROM unnest(?::bigint[]) wanted(id),
                    LATERAL (SELECT * FROM history_run WHERE key_id = wanted.id AND last_position >= tx.position ORDER BY last_position LIMIT 1) run,
                    unnest(entries) entry
                WHERE history_position(last_position, entry) = tx.position)""", Sql.array(keyIds)));
    }

    public void valid(boolean valid) {
        conditions.add(Sql.of("valid = ?", valid));
    }

    /** They must have metadata under one of these labels. */
    public void labelled(List<BigInteger> labels) {
        conditions.add(Sql.of("metadata_labels && ?::bigint[]", Sql.array(labels, BigInteger::longValue)));
    }

    public boolean isEmpty() {
        return conditions.isEmpty();
    }

    /** Loads the transactions that meet the conditions, in the order given. */
    public List<TxRow> load(Snapshot snapshot, List<Touch> touches) {
        return TxRow.load(snapshot, touches, conditions);
    }
}
