package dev.kedge.store;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.DisposablePostgres;
import dev.kedge.postgres.EmbeddedPostgres;
import dev.kedge.postgres.ScratchFolder;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jooq.impl.DSL;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** Empty databases for tests, on a server that the JVM shares: the embedded one, or PostgreSQL 15 in Docker under -Pdocker. */
public final class TestDatabase {
    /** The resource lock of a class that uses {@link #quiet}. */
    public static final String QUIET_SERVER = "the quiet server";

    private static final AtomicInteger COUNT = new AtomicInteger();
    private static final Map<DatabaseUrl, Runnable> DROPS = new ConcurrentHashMap<>();
    private static final Server SHARED = new Server();
    private static final Server QUIET = new Server();

    private TestDatabase() {}

    public static DatabaseUrl create() {
        return SHARED.copyOf("template1");
    }

    /** With Kedge's tables in it, which is quicker than migrating each. */
    public static DatabaseUrl migrated() {
        return filled("migrated", Migrations::apply);
    }

    /** Copies the template of this name, which the first call makes by filling an empty database. */
    public static DatabaseUrl filled(String name, Consumer<DatabaseUrl> fill) {
        return SHARED.filled(name, fill);
    }

    /**
     * A migrated database on a second server, for a test that counts what PostgreSQL reads. An open transaction in any database of a
     * server keeps dead rows in the B-trees of the others.
     */
    public static DatabaseUrl quiet() {
        return QUIET.filled("migrated", Migrations::apply);
    }

    /** Drops a database that this class gave, even if it has connections. */
    public static void drop(DatabaseUrl url) {
        Runnable drop = DROPS.get(url);
        if (drop == null) {
            throw new IllegalArgumentException(url + " is not a test database");
        }
        drop.run();
    }

    /** It starts at its first use. */
    private static final class Server {
        private final Map<String, String> templates = new ConcurrentHashMap<>();

        /** Connecting costs the server about as much as copying a database does. */
        @SuppressWarnings("ThreadLocalUsage") // There are only two servers.
        private final ThreadLocal<Connection> session = ThreadLocal.withInitial(() -> Sessions.connect(url()));

        private DatabaseUrl url;

        DatabaseUrl filled(String name, Consumer<DatabaseUrl> fill) {
            return copyOf(templates.computeIfAbsent(name, absent -> {
                String template = "template_" + COUNT.incrementAndGet();
                execute("CREATE DATABASE " + template);
                fill.accept(url().withDatabase(template));
                freezeCatalog(url().withDatabase(template));
                return template;
            }));
        }

        DatabaseUrl copyOf(String template) {
            String name = "test_" + COUNT.incrementAndGet();
            // Copying the files takes less than half the work of logging each page.
            execute("CREATE DATABASE " + name + " TEMPLATE " + template + " STRATEGY FILE_COPY");
            DatabaseUrl copy = url().withDatabase(name);
            DROPS.put(copy, () -> execute("DROP DATABASE IF EXISTS " + name + " WITH (FORCE)"));
            return copy;
        }

        private void execute(String sql) {
            try (Statement statement = session.get().createStatement()) {
                statement.execute(sql);
            } catch (SQLException e) {
                throw new IllegalStateException(sql, e);
            }
        }

        private synchronized DatabaseUrl url() {
            if (url == null) {
                url = "docker".equals(System.getProperty("kedge.test.database")) ? Docker.start() : startEmbedded();
            }
            return url;
        }
    }

    /** Otherwise each copy would mark the same rows as committed. A vacuum of Kedge's own tables would change their plans. */
    private static void freezeCatalog(DatabaseUrl url) {
        Sessions.read(
                url,
                sql -> sql.execute(
                        "VACUUM (FREEZE, ANALYZE) "
                                + sql.fetchValue(
                                        "SELECT string_agg(relname, ',') FROM pg_class WHERE relnamespace = 'pg_catalog'::regnamespace AND relkind = 'r' AND NOT relisshared")));
        // A new session writes the cache of the catalog that the vacuum has removed.
        Sessions.read(url, sql -> sql.fetch("SELECT 1"));
    }

    private static DatabaseUrl startEmbedded() {
        try {
            Path parent = Path.of(System.getProperty("kedge.test.servers", System.getProperty("java.io.tmpdir")));
            ScratchFolder folder = new ScratchFolder(Files.createTempDirectory(parent, "kedge-test-"));
            EmbeddedPostgres postgres = DisposablePostgres.open(folder.path());
            hashPasswordOnce(postgres.url());
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                postgres.close();
                folder.close();
            }));
            return postgres.url();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The usual 4,096 rounds at each of thousands of logins would take a fifth of the tests' time in Java. */
    private static void hashPasswordOnce(DatabaseUrl url) {
        String password = url.properties().getProperty("password");
        Sessions.read(
                url,
                sql -> sql.execute(
                        "SET scram_iterations = 1; ALTER ROLE CURRENT_USER PASSWORD {0}", DSL.inline(password)));
    }

    /** A class of its own, so that Testcontainers is loaded only when asked for. It removes the container at exit. */
    private static final class Docker {
        static DatabaseUrl start() {
            PostgreSQLContainer container = new PostgreSQLContainer("postgres:15");
            container.start();
            return DatabaseUrl.parse("postgresql://%s:%s@%s:%s/%s"
                    .formatted(
                            container.getUsername(),
                            container.getPassword(),
                            container.getHost(),
                            container.getMappedPort(PostgreSQLContainer.POSTGRESQL_PORT),
                            container.getDatabaseName()));
        }
    }
}
