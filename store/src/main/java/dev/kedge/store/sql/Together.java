package dev.kedge.store.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jooq.exception.DataAccessException;

/** Queries that go to the server in one round trip. Outside a transaction, the server runs them in one of their own. */
public final class Together {
    private final StringBuilder text = new StringBuilder(1_024);
    private final List<Object> values = new ArrayList<>();
    private final List<ResultReader> readers = new ArrayList<>();

    /** Reads all the rows of one query. */
    public interface ResultReader {
        void read(ResultSet rows) throws SQLException;
    }

    public void add(Sql query, ResultReader reader) {
        text.append(readers.isEmpty() ? "" : ";").append(query.text());
        values.addAll(query.values());
        readers.add(reader);
    }

    /** The readers run in the order in which they were added. */
    public void send(Connection connection) {
        Sql all = new Sql(text.toString(), values);
        try (PreparedStatement statement = connection.prepareStatement(all.text())) {
            all.bind(statement).execute();
            for (ResultReader reader : readers) {
                reader.read(statement.getResultSet());
                statement.getMoreResults();
            }
        } catch (SQLException e) {
            throw new DataAccessException(all.text(), e);
        }
    }
}
