package dev.kedge.store.sql;

import dev.kedge.cardano.Bytes;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jooq.Table;
import org.jooq.exception.DataAccessException;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** Rows for one table in PostgreSQL's binary COPY format. Each row gives every column, in the table's order. */
public final class CopyRows implements Rows {
    /** Ids start at 1, so this one is stored as null. */
    public static final long NO_ID = 0;

    private static final byte[] HEADER = {'P', 'G', 'C', 'O', 'P', 'Y', '\n', -1, '\r', '\n', 0, 0, 0, 0, 0, 0, 0, 0, 0
    };
    private static final int CHUNK = 64 * 1024;
    private static final int NUMERIC_BASE = 10_000;
    private static final int BIGINT_OID = 20;

    private final String table;
    private final short columns;
    private final List<ByteBuffer> chunks = new ArrayList<>();
    private ByteBuffer buffer = ByteBuffer.allocate(0);

    public CopyRows(Table<?> table) {
        this(table.getName(), table.fields().length);
    }

    public CopyRows(String table, int columns) {
        this.table = table;
        this.columns = (short) columns;
    }

    public CopyRows row() {
        room(2).putShort(columns);
        return this;
    }

    public CopyRows bigint(long value) {
        room(12).putInt(8).putLong(value);
        return this;
    }

    public CopyRows bigintOrNull(@Nullable Long value) {
        return value == null ? nothing() : bigint(value);
    }

    /** Stores null for {@link #NO_ID}. */
    public CopyRows id(long id) {
        return id == NO_ID ? nothing() : bigint(id);
    }

    public CopyRows integer(int value) {
        room(8).putInt(4).putInt(value);
        return this;
    }

    public CopyRows smallint(int value) {
        room(6).putInt(2).putShort((short) value);
        return this;
    }

    public CopyRows bool(boolean value) {
        room(5).putInt(1).put((byte) (value ? 1 : 0));
        return this;
    }

    public CopyRows bytes(byte[] value) {
        room(4 + value.length).putInt(value.length).put(value);
        return this;
    }

    public CopyRows bytes(@Nullable Bytes value) {
        return value == null ? nothing() : bytes(value.bytes());
    }

    public CopyRows bytesOrNull(byte @Nullable [] value) {
        return value == null ? nothing() : bytes(value);
    }

    public CopyRows numeric(@Nullable BigInteger value) {
        if (value == null) {
            return nothing();
        }
        short[] digits = new short[value.bitLength() / 13 + 1];
        int count = 0;
        BigInteger large = value.abs();
        while (large.bitLength() >= Long.SIZE) {
            BigInteger[] split = large.divideAndRemainder(BigInteger.valueOf(NUMERIC_BASE));
            digits[count++] = split[1].shortValue();
            large = split[0];
        }
        for (long rest = large.longValue(); rest > 0; rest /= NUMERIC_BASE) {
            digits[count++] = (short) (rest % NUMERIC_BASE);
        }
        ByteBuffer out = room(12 + 2 * count).putInt(8 + 2 * count).putShort((short) count);
        out.putShort((short) Math.max(0, count - 1))
                .putShort((short) (value.signum() < 0 ? 0x4000 : 0))
                .putShort((short) 0);
        while (count > 0) {
            out.putShort(digits[--count]);
        }
        return this;
    }

    /** Stores null for an empty array. */
    public CopyRows bigints(long[] values) {
        if (values.length == 0) {
            return nothing();
        }
        ByteBuffer out = room(24 + 12 * values.length).putInt(20 + 12 * values.length);
        out.putInt(1).putInt(0).putInt(BIGINT_OID).putInt(values.length).putInt(1);
        for (long value : values) {
            out.putInt(8).putLong(value);
        }
        return this;
    }

    public CopyRows nothing() {
        room(4).putInt(-1);
        return this;
    }

    @Override
    public void send(Connection connection) {
        if (chunks.isEmpty()) {
            return;
        }
        room(2).putShort((short) -1);
        String statement = "COPY " + table + " FROM STDIN (FORMAT binary)";
        try {
            sendChunks(connection.unwrap(PGConnection.class).getCopyAPI().copyIn(statement));
        } catch (SQLException e) {
            throw new DataAccessException(statement, e);
        }
    }

    private void sendChunks(CopyIn copy) throws SQLException {
        try {
            copy.writeToCopy(HEADER, 0, HEADER.length);
            for (ByteBuffer chunk : chunks) {
                copy.writeToCopy(chunk.array(), chunk.arrayOffset(), chunk.position());
            }
            copy.endCopy();
        } finally {
            if (copy.isActive()) {
                copy.cancelCopy();
            }
        }
    }

    private ByteBuffer room(int size) {
        if (buffer.remaining() < size) {
            buffer = ByteBuffer.allocate(Math.max(size, chunks.isEmpty() ? CHUNK / 16 : CHUNK));
            chunks.add(buffer);
        }
        return buffer;
    }
}
