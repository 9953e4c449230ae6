package dev.kedge.store.sql;

import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.Pooler;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Function;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.jooq.conf.Settings;
import org.jooq.exception.DataAccessException;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Opens connections, and sets them up so that Kedge's statements get the plans that they were written for. */
public final class Sessions {
    /** Every statement has one good plan, of index scans and nested loops. Statistics must not talk the planner out of it. */
    public static final String INDEX_PLANS = """
            SET enable_seqscan = off; SET enable_bitmapscan = off; SET enable_hashjoin = off; SET enable_mergejoin = off;
            SET enable_material = off; SET enable_memoize = off; SET seq_page_cost = 0; SET random_page_cost = 0;
            SET max_parallel_workers_per_gather = 0; SET jit = off""";

    /** Each transaction sets this itself: behind a {@link Pooler}, a session's default would not hold. */
    public static final String ONE_SNAPSHOT = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ";

    private static final Settings SETTINGS = new Settings().withExecuteLogging(false);

    static {
        System.setProperty("org.jooq.no-logo", "true");
        System.setProperty("org.jooq.no-tips", "true");
    }

    private Sessions() {}

    public static Connection connect(DatabaseUrl url) {
        try {
            return url.connect();
        } catch (SQLException e) {
            throw new DatabaseException("Cannot connect to " + url, e);
        }
    }

    /** Asks one question on a connection of its own. */
    public static <T> T read(DatabaseUrl url, Function<DSLContext, T> question) {
        try (Connection connection = connect(url)) {
            return question.apply(sql(connection));
        } catch (SQLException | DataAccessException e) {
            throw new DatabaseException("Cannot read " + url, e);
        }
    }

    /** The server ends the session by itself if the connection is broken. */
    public static void closeQuietly(@Nullable Connection connection) {
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException broken) {
            // Nothing more was to be sent.
        }
    }

    public static DSLContext sql(Connection connection) {
        return DSL.using(connection, SQLDialect.POSTGRES, SETTINGS);
    }
}
