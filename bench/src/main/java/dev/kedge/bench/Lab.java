package dev.kedge.bench;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.EmbeddedPostgres;
import dev.kedge.postgres.ScratchFolder;
import dev.kedge.store.ledger.StoredFault;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A scratch folder, and an embedded PostgreSQL with the durable settings that users get. */
final class Lab implements AutoCloseable {

    static final String USUAL_HEAP = "1g";

    /** Something to time. */
    interface Work {
        void run() throws Exception;
    }

    private final ScratchFolder scratch = ScratchFolder.create("kedge-bench-");
    private final Path kedge;
    private final EmbeddedPostgres postgres;
    private final ProcessHandle server;
    private int databases;

    /**
     * @param kedge the launcher of the version that is measured
     * @param settings each as {@code name = value}, in place of the server's own
     */
    Lab(Path kedge, String... settings) throws IOException {
        this.kedge = kedge;
        Path data = scratch.path().resolve("data");
        for (String setting : settings) {
            try (EmbeddedPostgres untuned = EmbeddedPostgres.open(data)) {
                execute(untuned.url(), "ALTER SYSTEM SET " + setting);
            }
        }
        postgres = EmbeddedPostgres.open(data);
        long checkpointer = Sessions.read(
                postgres.url(),
                sql -> sql.fetchSingle("SELECT pid FROM pg_stat_activity WHERE backend_type = 'checkpointer'")
                        .get(0, Long.class));
        server = ProcessHandle.of(checkpointer).flatMap(ProcessHandle::parent).orElseThrow();
    }

    static double seconds(Work work) throws Exception {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    static void execute(DatabaseUrl url, String statement) {
        Sessions.read(url, sql -> sql.execute(statement));
    }

    /** A figure is worth nothing if the ledger had stopped while it was taken, or ran where it should not. */
    static void requireLedger(DatabaseUrl url, boolean following) {
        Optional<StoredFault> fault = Sessions.read(url, StoredFault::read);
        if (fault.isEmpty() != following) {
            throw new IllegalStateException(fault.map(StoredFault::reason).orElse("The ledger should have stopped"));
        }
    }

    Path kedge() {
        return kedge;
    }

    Path folder(String name) throws IOException {
        return Files.createDirectories(scratch.path().resolve(name));
    }

    /** The CPU time that the server's processes have taken since it started. */
    double serverCpuSeconds() {
        return CpuTime.of(server);
    }

    /** Forces a checkpoint too, so that no measurement pays for the one before. */
    DatabaseUrl newDatabase() {
        String name = "bench_" + ++databases;
        execute(postgres.url(), "CREATE DATABASE " + name);
        execute(postgres.url(), "CHECKPOINT");
        return postgres.url().withDatabase(name);
    }

    void drop(DatabaseUrl url) {
        execute(postgres.url(), "DROP DATABASE " + url.database() + " WITH (FORCE)");
    }

    /** Drops its database, and leaves its figures. */
    Imported dropped(Imported imported) {
        drop(imported.url());
        return imported;
    }

    Child start(DatabaseUrl url, Object... args) throws IOException {
        return start(kedge, USUAL_HEAP, url, args);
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
