package dev.kedge.store.read;

import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import java.util.ArrayList;
import java.util.List;

/** One place in chain order, with the payload of each lane that has it. */
public final class Hit implements Row {
    private final RowKey key;
    private final List<Object[]> payloads = new ArrayList<>(1);

    Hit(RowKey key) {
        this.key = key;
    }

    void add(Object[] payload) {
        payloads.add(payload);
    }

    @Override
    public RowKey key() {
        return key;
    }

    /** A column of the payload, by its place in it, as JDBC types it. */
    public <T> T get(int column, Class<T> type) {
        return type.cast(payloads.get(0)[column]);
    }

    /** The bits that a column of the payload has in any lane. */
    public int bits(int column) {
        int bits = 0;
        for (Object[] payload : payloads) {
            bits |= (Integer) payload[column];
        }
        return bits;
    }
}
