package dev.kedge.store.read;

import dev.kedge.store.sql.Pipeline;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jooq.DSLContext;

/** Runs a request's statements. */
public interface Statements extends Pipeline {
    /**
     * The connection for the next statement, in a transaction. That costs two round trips more than {@link #later} and {@link #fetch}
     * do. It must not be kept, since a request can lose it while it waits.
     */
    Connection connection();

    default DSLContext sql() {
        return Sessions.sql(connection());
    }

    @Override
    default <T> Supplier<List<T>> later(Sql statement, Sql.RowReader<T> reader) {
        return Pipeline.of(connection()).later(statement, reader);
    }

    default <K, V> Supplier<Map<K, V>> mapLater(Sql statement, Sql.RowReader<K> key, Sql.RowReader<V> value) {
        Map<K, V> rows = new HashMap<>();
        Supplier<List<Boolean>> read = later(statement, row -> rows.put(key.read(row), value.read(row)) == null);
        return () -> {
            var unused = read.get();
            return rows;
        };
    }

    default <T> List<T> fetch(Sql statement, Sql.RowReader<T> reader) {
        return later(statement, reader).get();
    }

    default <T> Optional<T> fetchFirst(Sql statement, Sql.RowReader<T> reader) {
        return fetch(statement, reader).stream().findFirst();
    }

    default <K, V> Map<K, V> fetchMap(Sql statement, Sql.RowReader<K> key, Sql.RowReader<V> value) {
        return mapLater(statement, key, value).get();
    }
}
