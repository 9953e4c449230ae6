package dev.kedge.store.migration;

import static dev.kedge.store.migration.Migrator.FORMAT;
import static dev.kedge.store.migration.Migrator.HISTORY_TABLE;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.Pooler;
import dev.kedge.store.network.StoredOrigin;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jooq.exception.DataAccessException;

/** Tells which format a database has, and refuses one that Kedge must not touch. */
public final class Migrations {
    /** The format of a database that has no tables yet. */
    public static final int EMPTY = 0;

    private static final int OLDEST_POSTGRESQL = 15;

    /** What stands in the schema, as Flyway sees it: all but what an extension brought. Tables come first. */
    private static final Sql OBJECTS = Sql.of("""
        SELECT pg_describe_object(classid, objid, 0) FROM pg_depend object
        WHERE refclassid = 'pg_namespace'::regclass AND refobjid = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
          AND classid IN ('pg_class'::regclass, 'pg_proc'::regclass, 'pg_type'::regclass)
          AND NOT EXISTS (SELECT FROM pg_depend owner
                          WHERE (owner.classid, owner.objid, owner.deptype) = (object.classid, object.objid, 'e'))
        ORDER BY classid <> 'pg_class'::regclass, 1""");

    private static final Sql LAST_MIGRATION =
            Sql.of("SELECT coalesce(max(version::int), 0) FROM " + HISTORY_TABLE + " WHERE success");

    private Migrations() {}

    /** Readies a database for a writer: creates the tables if there are none, and refuses an older format. */
    public static void apply(DatabaseUrl url) {
        int format = format(url);
        Pooler.refuseTransactionMode(url);
        if (format == EMPTY) {
            Migrator.create(url);
        } else {
            requireCurrent(url, format);
        }
    }

    public static void requireCurrent(DatabaseUrl url) {
        requireCurrent(url, format(url));
    }

    public static boolean isOlder(DatabaseUrl url) {
        int format = format(url);
        return format != EMPTY && format < FORMAT;
    }

    /** Which network the database holds, in whatever format. It changes nothing. */
    public static Optional<Origin> find(DatabaseUrl url) {
        int format = format(url);
        return format == EMPTY
                ? Optional.empty()
                : Sessions.read(url, sql -> StoredOrigin.read(sql, new RecordLayout(format).chain("chain")));
    }

    public static int format(DatabaseUrl url) {
        try (Connection connection = Sessions.connect(url)) {
            return format(url, connection);
        } catch (SQLException | DataAccessException e) {
            throw new DatabaseException("Cannot read " + url, e);
        }
    }

    private static int format(DatabaseUrl url, Connection connection) throws SQLException {
        int postgres = connection.getMetaData().getDatabaseMajorVersion();
        if (postgres < OLDEST_POSTGRESQL) {
            throw new KedgeException(
                    url + " runs PostgreSQL " + postgres + ". Use version " + OLDEST_POSTGRESQL + " or later.");
        }
        List<String> objects = OBJECTS.fetch(connection, row -> row.getString(1));
        if (objects.isEmpty()) {
            return EMPTY;
        }
        if (!objects.contains("table " + HISTORY_TABLE)) {
            throw new KedgeException(url + " holds things that are not Kedge's, such as the " + objects.get(0)
                    + ". Nothing was changed. Give Kedge an empty database of its own.");
        }
        int format = LAST_MIGRATION.fetch(connection, row -> row.getInt(1)).get(0);
        if (format > FORMAT) {
            throw new KedgeException(url + " was written by a newer Kedge (schema " + format + ", and this one knows "
                    + FORMAT + "). Nothing was changed. Upgrade Kedge.");
        }
        return format;
    }

    private static void requireCurrent(DatabaseUrl url, int format) {
        if (format == EMPTY) {
            throw new KedgeException(url + " holds no index yet. Fill it with `kedge import` or `kedge run` first.");
        }
        if (format < FORMAT) {
            throw new KedgeException(
                    url
                            + " was written by an older Kedge. Start `kedge run`, `kedge import` or `kedge upgrade` on it, which upgrades it.");
        }
    }
}
