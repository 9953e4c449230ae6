package dev.kedge.store.migration;

import dev.kedge.postgres.DatabaseException;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.function.Consumer;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.callback.BaseCallback;
import org.flywaydb.core.api.callback.Context;
import org.flywaydb.core.api.callback.Event;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.flywaydb.database.postgresql.PostgreSQLConfigurationExtension;

/** Runs the record's migrations and replaces the derived tables, in one transaction. The build uses it too, before jOOQ's classes exist. */
public final class Migrator extends BaseCallback {
    /** The number of the last migration. */
    public static final int FORMAT = 3;

    public static final String HISTORY_TABLE = "kedge_migration";

    private final Consumer<Connection> replaceDerivedTables;

    private Migrator(Consumer<Connection> replaceDerivedTables) {
        this.replaceDerivedTables = replaceDerivedTables;
    }

    /** Gives an empty database all of Kedge's tables. */
    public static void create(DatabaseUrl url) {
        migrate(url, connection -> {
            // The released migrations create the derived tables of their own formats.
            DerivedTables.drop(connection);
            DerivedTables.create(connection);
        });
    }

    public static void migrate(DatabaseUrl url, Consumer<Connection> replaceDerivedTables) {
        FluentConfiguration flyway = Flyway.configure()
                .dataSource(url.dataSource())
                .table(HISTORY_TABLE)
                .locations("classpath:dev/kedge/store/migration")
                .validateMigrationNaming(true)
                .group(true)
                .callbacks(new Migrator(replaceDerivedTables));
        // Otherwise Flyway commits its history apart from the migrations, and a kill could come between.
        flyway.getConfigurationExtension(PostgreSQLConfigurationExtension.class).setTransactionalLock(false);
        try {
            flyway.load().migrate();
        } catch (FlywayException e) {
            throw new DatabaseException("Cannot create or upgrade Kedge's tables in " + url, e);
        }
    }

    /** Waits for the requests under way, and holds up new ones. Every version reads this table first, so none can deadlock. */
    public static void lockOutReaders(Connection connection) {
        Sql.of("LOCK TABLE block").execute(connection);
    }

    @Override
    public boolean supports(Event event, Context context) {
        return event == Event.BEFORE_EACH_MIGRATE || event == Event.AFTER_EACH_MIGRATE;
    }

    @Override
    public void handle(Event event, Context context) {
        if (event == Event.BEFORE_EACH_MIGRATE && formatOf(context) > 1) {
            lockOutReaders(context.getConnection());
        } else if (event == Event.AFTER_EACH_MIGRATE && formatOf(context) == FORMAT) {
            replaceDerivedTables.accept(context.getConnection());
        }
    }

    private static int formatOf(Context migration) {
        return migration.getMigrationInfo().getVersion().getMajor().intValue();
    }
}
