package dev.kedge.store.sql;

import dev.kedge.cardano.Bytes;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.SQLDialect;
import org.jooq.exception.DataAccessException;
import org.jooq.impl.DSL;

/**
 * A statement, or a part of one, as text with its values. The few statements that nearly every page runs are written this
 * way: jOOQ's rendering and records would cost a page as much as PostgreSQL's own work.
 */
public record Sql(String text, List<Object> values) {
    private static final DSLContext POSTGRES = DSL.using(SQLDialect.POSTGRES);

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

    /** The value for a {@code ?::bytea[]}. */
    public static Object bytes(Collection<? extends Bytes> values) {
        return values.stream().map(Bytes::bytes).toArray(byte[][]::new);
    }

    /** The slot of a position, spelt as the {@code *_undo} indexes spell it. */
    public static Field<Long> slotOf(Field<Long> position) {
        return DSL.field("({0} >> 20)", Long.class, position);
    }

    public Sql then(String more) {
        return new Sql(text + more, values);
    }

    public Sql then(String between, Sql next) {
        List<Object> all = new ArrayList<>(values);
        all.addAll(next.values);
        return new Sql(text + between + next.text, all);
    }

    public <T> List<T> fetch(Connection connection, RowReader<T> reader) {
        List<T> rows = new ArrayList<>();
        forEach(connection, 0, row -> rows.add(reader.read(row)));
        return rows;
    }

    /** Holds this many rows at a time, or all of them for 0. */
    public void forEach(Connection connection, int rowsAtOnce, RowConsumer consumer) {
        try (PreparedStatement statement = connection.prepareStatement(text)) {
            statement.setFetchSize(rowsAtOnce);
            try (ResultSet found = bind(statement).executeQuery()) {
                while (found.next()) {
                    consumer.accept(found);
                }
            }
        } catch (SQLException e) {
            throw new DataAccessException(text, e);
        }
    }

    public void execute(Connection connection) {
        try (PreparedStatement statement = connection.prepareStatement(text)) {
            bind(statement).execute();
        } catch (SQLException e) {
            throw new DataAccessException(text, e);
        }
    }

    private PreparedStatement bind(PreparedStatement statement) throws SQLException {
        for (int i = 0; i < values.size(); i++) {
            statement.setObject(i + 1, values.get(i));
        }
        return statement;
    }
}
