package dev.kedge.e2e.support;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.kedge.indexer.support.Ports;
import dev.kedge.indexer.support.Programs;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.ScratchFolder;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A server from Debian's PostgreSQL package, on loopback, as an operator would run one. */
public final class DebianPostgres implements AutoCloseable {
    private static final boolean ROOT = "root".equals(System.getProperty("user.name"));

    public final int port = Ports.free();

    private final Path folder = temporaryFolder();
    private final String data = folder.resolve("data").toString();

    private DebianPostgres() {}

    public static DebianPostgres start() {
        binaries();
        DebianPostgres server = new DebianPostgres();
        server.run("initdb", "-D", server.data, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-sync");
        return server.restart();
    }

    /** A streaming standby of it, which cancels at once any query in the way of its recovery. */
    public DebianPostgres standby() throws IOException {
        DebianPostgres standby = new DebianPostgres();
        standby.run("pg_basebackup", "-D", standby.data, "-d", url().withPassword(), "-R", "-c", "fast", "--no-sync");
        Files.writeString(
                Path.of(standby.data, "postgresql.conf"),
                "max_standby_streaming_delay = 0\n",
                StandardOpenOption.APPEND);
        return standby.restart();
    }

    public DatabaseUrl url() {
        return DatabaseUrl.parse("postgres://postgres@127.0.0.1:" + port + "/postgres");
    }

    public void execute(String statements) {
        Sessions.read(url(), sql -> sql.execute(statements));
    }

    /** The database as plain SQL that JDBC can run. */
    public String dump() throws IOException {
        Path file = folder.resolve("dump.sql");
        run("pg_dump", "-d", url().withPassword(), "-f", file.toString(), "--no-owner", "--rows-per-insert=1000");
        return Files.readString(file).replaceAll("(?m)^\\\\.*\n", "");
    }

    public DebianPostgres restart() {
        run(
                "pg_ctl",
                "start",
                "-w",
                "-D",
                data,
                "-l",
                folder.resolve("log").toString(),
                "-o",
                "-p " + port + " -c listen_addresses=127.0.0.1 -c unix_socket_directories=''");
        return this;
    }

    /** Writes one of its files as its user. It is read at the next start. */
    public void write(String name, String text) throws IOException {
        Path file = Files.writeString(Path.of(data, name), text);
        Files.setOwner(file, Files.getOwner(folder));
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    }

    /** Stops it with no checkpoint, so that the next start is a crash recovery. */
    public void crash() {
        run("pg_ctl", "stop", "-w", "-m", "immediate", "-D", data);
    }

    @Override
    public void close() {
        if (Files.exists(Path.of(data, "postmaster.pid"))) {
            crash();
        }
        new ScratchFolder(folder).close();
    }

    private void run(String program, String... args) {
        List<String> command = new ArrayList<>(
                ROOT ? List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--init-groups") : List.of());
        command.add(binaries().resolve(program).toString());
        command.addAll(List.of(args));
        // Through env, since the server's programs are not on the PATH.
        Programs.succeed(folder, "env", command.toArray());
    }

    private static Path binaries() {
        Optional<Path> oldest = IntStream.range(15, 30)
                .mapToObj(version -> Path.of("/usr/lib/postgresql/" + version + "/bin"))
                .filter(bin -> Files.exists(bin.resolve("initdb")))
                .findFirst();
        assumeTrue(oldest.isPresent(), "needs Debian's PostgreSQL server: apt install postgresql");
        return oldest.orElseThrow();
    }

    private static Path temporaryFolder() {
        try {
            Path folder = Files.createTempDirectory("kedge-postgres-");
            return ROOT
                    ? Files.setOwner(
                            folder,
                            folder.getFileSystem()
                                    .getUserPrincipalLookupService()
                                    .lookupPrincipalByName("postgres"))
                    : folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
