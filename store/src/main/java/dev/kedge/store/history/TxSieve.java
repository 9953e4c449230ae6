package dev.kedge.store.history;

import static dev.kedge.store.jooq.Tables.TX;

import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxRow;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jooq.Condition;
import org.jooq.impl.DSL;

/** Conditions that transactions must meet, which are tested as their rows are loaded. */
public final class TxSieve {
    private final List<Condition> conditions = new ArrayList<>();

    /** They must touch one of the keys with these ids. */
    public void touching(Collection<Long> keyIds) {
        conditions.add(DSL.condition("""
                EXISTS (SELECT FROM unnest({0}) wanted(id),
                    LATERAL (SELECT * FROM history_run WHERE key_id = wanted.id AND last_position >= {1} ORDER BY last_position LIMIT 1) run,
                    unnest(entries) entry
                WHERE history_position(last_position, entry) = {1})""", DSL.val(keyIds.toArray(Long[]::new)), TX.POSITION));
    }

    public void valid(boolean valid) {
        conditions.add(TX.VALID.eq(valid));
    }

    /** They must have metadata under one of these labels. */
    public void labelled(List<BigInteger> labels) {
        conditions.add(DSL.arrayOverlap(
                TX.METADATA_LABELS, labels.stream().map(BigInteger::longValue).toArray(Long[]::new)));
    }

    public boolean isEmpty() {
        return conditions.isEmpty();
    }

    /** Those of these transactions that pass, in the same order. */
    public List<TxRow> load(Snapshot snapshot, List<Touch> touches) {
        return TxRow.load(snapshot, touches, conditions);
    }
}
