package dev.kedge.store.migration;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.Pooler;
import dev.kedge.store.network.StoredOrigin;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.WriterLock;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;

/** Brings a database to this version's schema, and refuses one that it must not touch. */
public final class Migrations {
    /** The number of the last migration. */
    static final int VERSION = 3;

    public static final String OLDER_WRITER =
            "An older Kedge is writing to this index, which cannot be upgraded meanwhile.";

    private static final Duration LOCK_WAIT = Duration.ofSeconds(5);
    private static final String HISTORY_TABLE = "kedge_migration";
    private static final int OLDEST_POSTGRESQL = 15;

    /** What stands in the schema, as Flyway sees it: all but what an extension brought. Tables come first. */
    private static final String OBJECTS = """
        SELECT pg_describe_object(classid, objid, 0) FROM pg_depend object
        WHERE refclassid = 'pg_namespace'::regclass AND refobjid = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
          AND classid IN ('pg_class'::regclass, 'pg_proc'::regclass, 'pg_type'::regclass)
          AND NOT EXISTS (SELECT FROM pg_depend owner
                          WHERE (owner.classid, owner.objid, owner.deptype) = (object.classid, object.objid, 'e'))
        ORDER BY classid <> 'pg_class'::regclass, 1""";

    private Migrations() {}

    /** For a command that writes. */
    public static void apply(DatabaseUrl url) {
        if (!tryApply(url)) {
            throw new KedgeException(OLDER_WRITER + " Nothing was changed. Stop that `run` or `import` first.");
        }
    }

    /** False while an older Kedge is the writer: it would go on without the new tables, and leave them wrong. */
    public static boolean tryApply(DatabaseUrl url) {
        int installed = installedVersion(url);
        Pooler.refuseTransactionMode(url);
        if (installed == 0) {
            migrate(url);
        } else if (installed < VERSION) {
            try (Connection holder = Sessions.connect(url)) {
                if (!WriterLock.take(holder, LOCK_WAIT)) {
                    return installedVersion(url) == VERSION;
                }
                migrate(url);
            } catch (SQLException e) {
                throw new DatabaseException("Cannot upgrade " + url, e);
            }
        }
        return true;
    }

    private static void migrate(DatabaseUrl url) {
        try {
            Flyway.configure()
                    .dataSource(url.dataSource())
                    .table(HISTORY_TABLE)
                    .locations("classpath:dev/kedge/store/migration")
                    .load()
                    .migrate();
        } catch (FlywayException e) {
            throw new DatabaseException("Cannot create Kedge's tables in " + url, e);
        }
    }

    /** For a command that only reads. */
    public static void requireCurrent(DatabaseUrl url) {
        int version = installedVersion(url);
        if (version == 0) {
            throw new KedgeException(url + " holds no index yet. Fill it with `kedge import` or `kedge run` first.");
        }
        if (version < VERSION) {
            throw new KedgeException(
                    url
                            + " was written by an older Kedge. Start `kedge run`, `kedge import` or `kedge upgrade` on it, which upgrades it.");
        }
    }

    /** What the database holds, found without changing it. */
    public static Optional<Origin> find(DatabaseUrl url) {
        return installedVersion(url) == 0 ? Optional.empty() : Sessions.read(url, StoredOrigin::read);
    }

    private static int installedVersion(DatabaseUrl url) {
        try (Connection connection = Sessions.connect(url);
                Statement statement = connection.createStatement()) {
            int postgres = connection.getMetaData().getDatabaseMajorVersion();
            if (postgres < OLDEST_POSTGRESQL) {
                throw new KedgeException(
                        url + " runs PostgreSQL " + postgres + ". Use version " + OLDEST_POSTGRESQL + " or later.");
            }
            List<String> objects = column(statement, OBJECTS);
            if (objects.isEmpty()) {
                return 0;
            }
            if (!objects.contains("table " + HISTORY_TABLE)) {
                throw new KedgeException(url + " holds things that are not Kedge's, such as the " + objects.get(0)
                        + ". Nothing was changed. Give Kedge an empty database of its own.");
            }
            int version = Integer.parseInt(
                    column(statement, "SELECT coalesce(max(version::int), 0) FROM " + HISTORY_TABLE + " WHERE success")
                            .get(0));
            if (version > VERSION) {
                throw new KedgeException(url + " was written by a newer Kedge (schema " + version
                        + ", and this one knows " + VERSION + "). Nothing was changed. Upgrade Kedge.");
            }
            return version;
        } catch (SQLException e) {
            throw new DatabaseException("Cannot read " + url, e);
        }
    }

    private static List<String> column(Statement statement, String query) throws SQLException {
        List<String> values = new ArrayList<>();
        try (ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
                values.add(rows.getString(1));
            }
        }
        return values;
    }
}
