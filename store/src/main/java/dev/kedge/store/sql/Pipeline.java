package dev.kedge.store.sql;

import java.sql.Connection;
import java.util.List;
import java.util.function.Supplier;
import org.jooq.DSLContext;

/** Takes statements whose rows are not needed yet, so that several can travel together. */
public interface Pipeline {
    /** The statement has run at the latest when its rows are asked for. */
    <T> Supplier<List<T>> later(Sql statement, Sql.RowReader<T> reader);

    /** Runs each statement at once. */
    static Pipeline of(Connection connection) {
        return new Pipeline() {
            @Override
            public <T> Supplier<List<T>> later(Sql statement, Sql.RowReader<T> reader) {
                List<T> rows = statement.fetch(connection, reader);
                return () -> rows;
            }
        };
    }

    /** Runs each statement at once. */
    static Pipeline of(DSLContext sql) {
        return new Pipeline() {
            @Override
            public <T> Supplier<List<T>> later(Sql statement, Sql.RowReader<T> reader) {
                return sql.connectionResult(connection -> of(connection).later(statement, reader));
            }
        };
    }
}
