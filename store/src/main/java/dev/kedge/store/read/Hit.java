package dev.kedge.store.read;

import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** One place in chain order, with the payload of each lane that has it. */
public final class Hit implements Row {
    private final RowKey key;
    private final List<Object[]> payloads = new ArrayList<>(1);

    public Hit(RowKey key, Object payload) {
        this.key = key;
        payloads.add(new Object[] {payload});
    }

    /** The row has a lane's number, a position, an ordinal and then the payload. */
    Hit(ResultSet row) throws SQLException {
        key = new RowKey(row.getLong(2), row.getInt(3));
        Object[] payload = new Object[row.getMetaData().getColumnCount() - 3];
        for (int i = 0; i < payload.length; i++) {
            payload[i] = row.getObject(4 + i);
        }
        payloads.add(payload);
    }

    Hit adding(Hit other) {
        payloads.addAll(other.payloads);
        return this;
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
