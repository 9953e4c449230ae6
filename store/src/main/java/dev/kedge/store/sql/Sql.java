package dev.kedge.store.sql;

import dev.kedge.cardano.Bytes;
import java.lang.reflect.Array;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.jooq.exception.DataAccessException;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGStatement;

/**
 * A statement, or a part of one, as text with its values. It is for plans that need PostgreSQL's own syntax, and for hot paths,
 * where jOOQ's rendering and records would cost as much as the server's own work. A failure is a {@link DataAccessException}.
 */
public record Sql(String text, List<Object> values) {
    private static final DSLContext POSTGRES = DSL.using(SQLDialect.POSTGRES);
    private static final long BYTES_OF_A_NUMBER = 12;

    /** Reads the current row. */
    public interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    /** Takes the current row. */
    public interface RowConsumer {
        void accept(ResultSet row) throws SQLException;
    }

    public static Sql of(String text, Object... values) {
        return new Sql(text, List.of(values));
    }

    public static Sql of(org.jooq.QueryPart part) {
        return new Sql(POSTGRES.render(part), POSTGRES.extractBindValues(part));
    }

    /** The value for a {@code ?::bigint[]}. */
    public static Object array(Collection<Long> numbers) {
        return numbers.stream().mapToLong(Long::longValue).toArray();
    }

    /** The value for a {@code ?::bigint[]}, with one number of each item. */
    public static <T> Object array(Collection<T> items, ToLongFunction<T> number) {
        return items.stream().mapToLong(number).toArray();
    }

    /** The value for a {@code ?::int[]}, with one number of each item. */
    public static <T> Object ints(Collection<T> items, ToIntFunction<T> number) {
        return items.stream().mapToInt(number).toArray();
    }

    /** The value for a {@code ?::bytea[]}. */
    public static Object bytes(Collection<? extends Bytes> values) {
        return bytes(values, Bytes::bytes);
    }

    public static <T> Object bytes(Collection<? extends T> items, Function<T, byte[]> bytes) {
        return items.stream().map(bytes).toArray(byte[][]::new);
    }

    public Sql then(String more) {
        return new Sql(text + more, values);
    }

    public Sql then(String between, Sql next) {
        List<Object> all = new ArrayList<>(values);
        all.addAll(next.values);
        return new Sql(text + between + next.text, all);
    }

    /** About how much goes to the server. */
    public long bytesToSend() {
        long bytes = text.length();
        for (Object value : values) {
            bytes += bytesOf(value);
        }
        return bytes;
    }

    /** Where the driver must ask the server for a value's type, it gives each statement a round trip of its own. */
    public boolean hasOnlyTypedValues() {
        for (Object value : values) {
            if (!(value instanceof Number
                    || value instanceof Boolean
                    || (value != null && value.getClass().isArray()))) {
                return false;
            }
        }
        return true;
    }

    public <T> List<T> fetch(Connection connection, RowReader<T> reader) {
        List<T> rows = new ArrayList<>();
        forEach(connection, 0, row -> rows.add(reader.read(row)));
        return rows;
    }

    /** The first row, if there is one. */
    public <T> Optional<T> fetchOne(Connection connection, RowReader<T> reader) {
        return fetch(connection, reader).stream().findFirst();
    }

    public boolean exists(Connection connection) {
        return !fetch(connection, row -> true).isEmpty();
    }

    /**
     * Runs a statement that unnests the wanted items {@code WITH ORDINALITY}, and gives each row its item's number as the column
     * {@code n}. An item without a row is left out. Nothing is sent if none is wanted.
     */
    public <K, V> Map<K, V> lookUp(Connection connection, List<? extends K> wanted, RowReader<V> reader) {
        Map<K, V> found = new HashMap<>();
        if (!wanted.isEmpty()) {
            forEach(connection, 0, row -> found.put(wanted.get(row.getInt("n") - 1), reader.read(row)));
        }
        return found;
    }

    /** Holds this many rows at a time, or all of them for 0. */
    public void forEach(Connection connection, int rowsAtOnce, RowConsumer consumer) {
        read(connection, rowsAtOnce, false, toTheEnd(consumer));
    }

    /** Spares large values the hex in which the driver fetches on a statement's first few runs. It needs a session of its own. */
    public void forEachInBinary(Connection connection, int rowsAtOnce, RowConsumer consumer) {
        read(connection, rowsAtOnce, true, toTheEnd(consumer));
    }

    /** Stops at the first row for which the reader returns false. */
    public void forEachWhile(Connection connection, int rowsAtOnce, RowReader<Boolean> reader) {
        read(connection, rowsAtOnce, false, reader);
    }

    /** Returns the number of rows that it changed. */
    public int execute(Connection connection) {
        try (PreparedStatement statement = connection.prepareStatement(text)) {
            bind(statement).execute();
            return statement.getUpdateCount();
        } catch (SQLException e) {
            throw new DataAccessException(text, e);
        }
    }

    private static long bytesOf(@Nullable Object value) {
        if (value instanceof Object[] items) {
            return Arrays.stream(items).mapToLong(Sql::bytesOf).sum();
        }
        if (value instanceof byte[] bytes) {
            return BYTES_OF_A_NUMBER + bytes.length;
        }
        if (value instanceof String words) {
            return BYTES_OF_A_NUMBER + 3L * words.length();
        }
        return BYTES_OF_A_NUMBER * (value != null && value.getClass().isArray() ? Array.getLength(value) : 1);
    }

    private static RowReader<Boolean> toTheEnd(RowConsumer consumer) {
        return row -> {
            consumer.accept(row);
            return true;
        };
    }

    private void read(Connection connection, int rowsAtOnce, boolean inBinary, RowReader<Boolean> reader) {
        try (PreparedStatement statement = connection.prepareStatement(text)) {
            statement.setFetchSize(rowsAtOnce);
            if (inBinary) {
                statement.unwrap(PGStatement.class).setPrepareThreshold(-1);
            }
            try (ResultSet found = bind(statement).executeQuery()) {
                for (boolean more = true; more && found.next(); ) {
                    more = reader.read(found);
                }
            }
        } catch (SQLException e) {
            throw new DataAccessException(text, e);
        }
    }

    PreparedStatement bind(PreparedStatement statement) throws SQLException {
        for (int i = 0; i < values.size(); i++) {
            statement.setObject(i + 1, values.get(i));
        }
        return statement;
    }
}
