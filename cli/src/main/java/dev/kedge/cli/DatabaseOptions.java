package dev.kedge.cli;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.EmbeddedPostgres;
import dev.kedge.store.migration.Migrations;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the index is. */
final class DatabaseOptions {
    static final Path DEFAULT_FOLDER = Path.of("kedge-data");

    /** A database to connect to. Closing it lets go of the embedded server, if that is what it is. */
    record Database(DatabaseUrl url, String name, @Nullable EmbeddedPostgres embedded) implements AutoCloseable {
        private static final Set<EmbeddedPostgres> OPEN_IN_THIS_PROCESS = ConcurrentHashMap.newKeySet();

        static Database in(Path folder) {
            EmbeddedPostgres embedded = EmbeddedPostgres.open(folder);
            OPEN_IN_THIS_PROCESS.add(embedded);
            return new Database(
                    embedded.url(), folder.toAbsolutePath().normalize().toString(), embedded);
        }

        /** Lets go of every embedded server, or waits for the thread that is doing so. */
        static void closeAllEmbedded() {
            OPEN_IN_THIS_PROCESS.forEach(EmbeddedPostgres::close);
        }

        @Override
        public void close() {
            if (embedded != null) {
                embedded.close();
                OPEN_IN_THIS_PROCESS.remove(embedded);
            }
        }
    }

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "The folder of the embedded PostgreSQL. Default: ./kedge-data")
    private @Nullable Path folder;

    @Option(
            names = "--db-url",
            paramLabel = "URL",
            description = "Your own PostgreSQL, 15 or later: postgres://… or jdbc:postgresql://…")
    private @Nullable String url;

    boolean isGiven() {
        return folder != null || url != null;
    }

    /** Whether opening it would create it. */
    boolean isNewFolder() {
        return url == null && !EmbeddedPostgres.exists(folder());
    }

    Database open() {
        if (url == null) {
            return Database.in(folder());
        }
        if (folder != null) {
            throw new WrongUsage("--data-dir and --db-url exclude each other. Give one.");
        }
        try {
            DatabaseUrl parsed = DatabaseUrl.parse(url).withPasswordFrom(System.getenv());
            return new Database(parsed, parsed.toString(), null);
        } catch (KedgeException e) {
            throw new WrongUsage(String.valueOf(e.getMessage()));
        }
    }

    /** Refuses a database that Kedge must not touch, and changes nothing. Empty if it holds no index yet. */
    Optional<Origin> inspect() {
        if (isNewFolder()) {
            return Optional.empty();
        }
        try (Database opened = open()) {
            return Migrations.find(opened.url());
        }
    }

    /** Refuses to create a database, so that a mistyped path leaves no empty one behind. */
    Database openExisting() {
        if (isNewFolder()) {
            throw new KedgeException(
                    "There is no index in " + folder().toAbsolutePath().normalize()
                            + ". Make one with `kedge import` or `kedge run`, or name another with --data-dir or --db-url.");
        }
        return open();
    }

    private Path folder() {
        return folder == null ? DEFAULT_FOLDER : folder;
    }
}
