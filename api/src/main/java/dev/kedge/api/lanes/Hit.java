package dev.kedge.api.lanes;

import dev.kedge.api.paging.Row;
import dev.kedge.api.paging.RowKey;
import java.util.ArrayList;
import java.util.List;
import org.jooq.Record;

/** One place in chain order, with the index entry of each lane that has it. */
public final class Hit implements Row {
    private final RowKey key;
    private final List<Record> entries = new ArrayList<>(1);

    Hit(RowKey key) {
        this.key = key;
    }

    void add(Record entry) {
        entries.add(entry);
    }

    @Override
    public RowKey key() {
        return key;
    }

    /** A column of the payload, by its place in it. */
    public <T> T get(int column, Class<T> type) {
        return type.cast(entries.get(0).get(Index.PAYLOAD + column));
    }

    /** The bits that a column of the payload has in any lane. */
    public int bits(int column) {
        int bits = 0;
        for (Record entry : entries) {
            bits |= (Integer) entry.get(Index.PAYLOAD + column);
        }
        return bits;
    }
}
