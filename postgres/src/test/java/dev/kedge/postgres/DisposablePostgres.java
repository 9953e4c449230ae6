package dev.kedge.postgres;

import java.io.IOException;
import java.nio.file.Path;

/** Starts an embedded server that gives up durability for speed. No test may crash it. */
public final class DisposablePostgres {
    /** Each DROP, TRUNCATE and checkpoint passes over all the buffers, and the tests make thousands, so there are few. */
    private static final String SETTINGS =
            "-c fsync=off -c full_page_writes=off -c shared_buffers=256MB -c max_connections=300 -c wal_init_zero=off";

    /** Otherwise a session gives its memory back to the system after a statement, and faults it in again for the next. */
    private static final String KEEP_FREED_MEMORY =
            "glibc.malloc.trim_threshold=67108864:glibc.malloc.mmap_threshold=33554432";

    private DisposablePostgres() {}

    /** Kedge asks for durability on the command line, where no file overrides it, so the server is restarted with another. */
    public static EmbeddedPostgres open(Path dataDir) throws IOException, InterruptedException {
        EmbeddedPostgres postgres = EmbeddedPostgres.open(dataDir);
        DataFolder folder = new DataFolder(dataDir.toRealPath());
        String usual = Settings.commandLine(
                ServerProcesses.of(folder).clusterName(),
                PidFile.read(folder).orElseThrow().port());
        Path binaries = Binaries.install(folder);
        ProcessBuilder pgCtl = ServerUser.admit(folder.root(), ServerUser.Tools.SYSTEM)
                .command(
                        folder.root(),
                        binaries.resolve("bin/pg_ctl").toString(),
                        "restart",
                        "--pgdata=" + DataFolder.CLUSTER,
                        "--log=" + DataFolder.CLUSTER + "/restarted.log",
                        "-p",
                        binaries.getFileName() + "/bin/postgres",
                        "--options=" + usual + " " + SETTINGS);
        pgCtl.environment().put("GLIBC_TUNABLES", KEEP_FREED_MEMORY);
        Command.Result restart = Command.run(pgCtl);
        if (!restart.succeeded()) {
            postgres.close();
            throw new IOException(restart.output());
        }
        return postgres;
    }
}
