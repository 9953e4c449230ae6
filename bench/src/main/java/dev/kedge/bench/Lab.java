package dev.kedge.bench;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.EmbeddedPostgres;
import dev.kedge.postgres.ScratchFolder;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;

/** A scratch folder, and an embedded PostgreSQL with the durable settings that users get. */
final class Lab implements AutoCloseable {
    static final Path KEDGE = Path.of("./kedge");
    static final String USUAL_HEAP = "1g";

    /** Something to time. */
    interface Work {
        void run() throws Exception;
    }

    private final ScratchFolder scratch = ScratchFolder.create("kedge-bench-");
    private final EmbeddedPostgres postgres;
    private int databases;

    /** @param settings each as {@code name = value}, in place of the server's own */
    Lab(String... settings) throws IOException {
        Path data = scratch.path().resolve("data");
        for (String setting : settings) {
            try (EmbeddedPostgres untuned = EmbeddedPostgres.open(data)) {
                execute(untuned.url(), "ALTER SYSTEM SET " + setting);
            }
        }
        postgres = EmbeddedPostgres.open(data);
    }

    static double seconds(Work work) throws Exception {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    static void execute(DatabaseUrl url, String statement) {
        Sessions.read(url, sql -> sql.execute(statement));
    }

    Path folder(String name) throws IOException {
        return Files.createDirectories(scratch.path().resolve(name));
    }

    Path serverLog() {
        return scratch.path().resolve("data/postgres.log");
    }

    /** The CPU time that the server's processes have taken since it started. */
    double serverCpuSeconds() {
        long checkpointer = Sessions.read(
                postgres.url(),
                sql -> sql.fetchSingle("SELECT pid FROM pg_stat_activity WHERE backend_type = 'checkpointer'")
                        .get(0, Long.class));
        return CpuTime.of(
                ProcessHandle.of(checkpointer).flatMap(ProcessHandle::parent).orElseThrow());
    }

    /** Forces a checkpoint too, so that no measurement pays for the one before. */
    DatabaseUrl newDatabase() {
        String name = "bench_" + ++databases;
        execute(postgres.url(), "CREATE DATABASE " + name);
        execute(postgres.url(), "CHECKPOINT");
        return postgres.url().withDatabase(name);
    }

    void drop(DatabaseUrl url) {
        execute(postgres.url(), "DROP DATABASE " + nameOf(url) + " WITH (FORCE)");
    }

    static String nameOf(DatabaseUrl url) {
        return Sessions.read(
                url, sql -> sql.fetchSingle("SELECT current_database()").get(0, String.class));
    }

    Child kedge(DatabaseUrl url, Object... args) throws IOException {
        return start(KEDGE, USUAL_HEAP, url, args);
    }

    Child start(Path launcher, String heap, DatabaseUrl url, Object... args) throws IOException {
        return new Child(
                Map.of(
                        "KEDGE_DB_URL",
                        url.withPassword(),
                        "JAVA_OPTS",
                        "-Xmx" + heap + " " + System.getenv().getOrDefault("JAVA_OPTS", "")),
                Stream.concat(Stream.of(launcher), Arrays.stream(args)).toArray());
    }

    @Override
    public void close() {
        postgres.close();
        scratch.close();
    }
}
