package dev.kedge.schema;

import dev.kedge.cardano.KedgeException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.postgresql.ds.PGSimpleDataSource;

/** Brings a database to this version's schema, and refuses one that it must not touch. */
public final class Migrations {
    /** The number of the last migration. */
    static final int VERSION = 1;

    private static final String HISTORY_TABLE = "kedge_migration";
    private static final int OLDEST_POSTGRESQL = 15;

    private Migrations() {}

    /** For a command that writes. */
    public static void apply(DatabaseUrl url) {
        if (installedVersion(url) == VERSION) {
            return;
        }
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(url.jdbcUrl());
        source.setUser(url.properties().getProperty("user"));
        source.setPassword(url.properties().getProperty("password"));
        try {
            Flyway.configure()
                    .dataSource(source)
                    .table(HISTORY_TABLE)
                    .locations("classpath:dev/kedge/schema/migration")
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
            throw new KedgeException(url
                    + " was written by an older Kedge. Start `kedge run` or `kedge import` on it once to upgrade it.");
        }
    }

    /** What the database holds, found without changing it. */
    public static Optional<Origin> find(DatabaseUrl url) {
        return installedVersion(url) == 0 ? Optional.empty() : Sessions.read(url, Origin::read);
    }

    private static int installedVersion(DatabaseUrl url) {
        try (Connection connection = Sessions.connect(url);
                Statement statement = connection.createStatement()) {
            int postgres = connection.getMetaData().getDatabaseMajorVersion();
            if (postgres < OLDEST_POSTGRESQL) {
                throw new KedgeException(
                        url + " runs PostgreSQL " + postgres + ". Use version " + OLDEST_POSTGRESQL + " or later.");
            }
            List<String> tables =
                    column(statement, "SELECT tablename FROM pg_tables WHERE schemaname = current_schema() ORDER BY 1");
            if (tables.isEmpty()) {
                return 0;
            }
            if (!tables.contains(HISTORY_TABLE)) {
                throw new KedgeException(url + " holds tables that are not Kedge's, such as \"" + tables.get(0)
                        + "\". Nothing was changed. Give Kedge an empty database of its own.");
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
