package dev.kedge.postgres;

import dev.kedge.cardano.KedgeException;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** Brings a folder's server from whatever state it was left in to accepting connections. The caller holds the gate. */
record Server(DataFolder folder, ServerUser.Tools tools, ServerLog log) {
    static final long POLL_MILLIS = 25;
    private static final String DATABASE = "kedge";
    private static final String CANNOT_CONNECT_NOW = "57P03";
    private static final String NO_SUCH_DATABASE = "3D000";

    /** A start can lose its port to another program, or meet shared memory that a dying backend still holds. */
    private static final int START_ATTEMPTS = 3;

    private static final int CONNECT_ATTEMPTS = 200;

    /** The status of a pg_ctl that got Ctrl-C while it waited. It calls off the start, which must not be tried again. */
    private static final int KILLED_BY_CTRL_C = 130;

    /** Creates the cluster if there is none. */
    ServerProcesses prepare() throws IOException, InterruptedException {
        folder.discardScratch();
        if (!Files.exists(folder.cluster())) {
            Cluster.create(folder, ServerUser.admit(folder.root(), tools));
        }
        return ServerProcesses.of(folder);
    }

    DatabaseUrl ensureRunning(ServerProcesses processes, boolean inUse) throws IOException, InterruptedException {
        String password = Cluster.password(folder);
        int starts = 0;
        int failedConnects = 0;
        long logOffset = log.size();
        while (true) {
            Optional<PidFile> running = running(processes, inUse);
            if (running.isEmpty()) {
                if (starts++ == START_ATTEMPTS) {
                    throw new KedgeException("PostgreSQL did not start in " + folder.root()
                            + ". Mend what it reports, or index again into a new --data-dir. From " + folder.log()
                            + ":\n" + log.since(logOffset));
                }
                logOffset = log.size();
                start(processes, inUse);
                continue;
            }
            // There is no limit on waiting for a server that is alive: recovery takes as long as it takes.
            if (running.get().ready()) {
                try {
                    return connect(running.get().port(), password);
                } catch (SQLException e) {
                    String state = String.valueOf(e.getSQLState());
                    boolean dropped = state.startsWith("08") || state.startsWith("57");
                    if (!state.equals(CANNOT_CONNECT_NOW) && (!dropped || ++failedConnects == CONNECT_ATTEMPTS)) {
                        throw new KedgeException(
                                "Cannot connect to the database in " + folder.root() + ": " + e.getMessage()
                                        + ". See " + folder.log() + ", and check that " + folder.password()
                                        + " is unchanged.",
                                e);
                    }
                }
            }
            Thread.sleep(POLL_MILLIS);
        }
    }

    private Optional<PidFile> running(ServerProcesses processes, boolean inUse)
            throws IOException, InterruptedException {
        Optional<PidFile> claim = PidFile.read(folder);
        if (claim.isEmpty() || !processes.hasPostmaster(claim.get().pid())) {
            return Optional.empty();
        }
        if (claim.get().cluster().equals(folder.cluster().toString())) {
            return claim;
        }
        // The folder was renamed under its server, which still writes here but looks for its libraries at the old
        // path.
        if (inUse) {
            throw new KedgeException("The data folder " + folder.root()
                    + " was moved while another Kedge command had it open. Stop that command, then try again.");
        }
        return Optional.empty();
    }

    private void start(ServerProcesses processes, boolean inUse) throws IOException, InterruptedException {
        Optional<LastStart> shared = inUse ? LastStart.read(folder) : Optional.empty();
        if (shared.isPresent() && shared.get().isOutOfSight()) {
            throw new KedgeException("The data folder " + folder.root() + " is in use from another container, whose"
                    + " PostgreSQL cannot be seen from here. Run this command in that container, or stop it first.");
        }
        processes.stop();
        // PostgreSQL would believe a stale file whose pid is alive again.
        if (Files.deleteIfExists(PidFile.in(folder))) {
            LoggerFactory.getLogger(Server.class)
                    .info("PostgreSQL was not shut down cleanly. It is recovering, which can take some minutes");
        }

        ServerUser user = ServerUser.admit(folder.root(), tools);
        Path binaries = Binaries.install(folder);
        Binaries.discardOthers(folder, binaries);
        Path tuning = folder.cluster().resolve(Settings.TUNING_FILE);
        Disk.writePrivate(tuning, Settings.tuning(folder.cluster()));
        user.own(tuning);
        user.own(folder.cluster());
        Disk.chmod(folder.cluster(), "rwx------");

        // On the old port, the pools of those who still have the folder open reconnect by themselves.
        int port = freePort(shared.map(LastStart::port).orElse(0));
        LastStart.here(port).write(folder);
        // pg_ctl gives the server a session of its own, out of Ctrl-C's reach. It pastes paths into a shell command,
        // so they are relative.
        String bin = binaries.getFileName() + "/bin/";
        Process pgCtl = user.command(
                        folder.root(),
                        binaries.resolve("bin/pg_ctl").toString(),
                        "start",
                        "--silent",
                        "--timeout=" + 7 * 24 * 3600,
                        "--pgdata=" + DataFolder.CLUSTER,
                        "-p",
                        bin + "postgres",
                        "--options=" + Settings.commandLine(processes.clusterName(), port))
                .redirectOutput(log.sink())
                .start();
        try {
            if (pgCtl.waitFor() == KILLED_BY_CTRL_C) {
                throw new InterruptedException();
            }
        } finally {
            pgCtl.destroy();
        }
    }

    private static int freePort(int preferred) throws IOException {
        try (ServerSocket socket = new ServerSocket(preferred, 1, InetAddress.getAllByName(Settings.HOST)[0])) {
            return socket.getLocalPort();
        } catch (BindException e) {
            if (preferred == 0) {
                throw e;
            }
            return freePort(0);
        }
    }

    private static DatabaseUrl connect(int port, String password) throws SQLException {
        DatabaseUrl url = DatabaseUrl.parse("postgresql://%s:%s@%s:%s/%s?sslmode=disable"
                .formatted(Cluster.ROLE, password, Settings.HOST, port, DATABASE));
        try {
            url.connect().close();
        } catch (SQLException e) {
            if (!NO_SUCH_DATABASE.equals(e.getSQLState())) {
                throw e;
            }
            try (Connection connection = url.withDatabase("postgres").connect();
                    Statement statement = connection.createStatement()) {
                statement.execute("CREATE DATABASE " + DATABASE);
            }
        }
        return url;
    }
}
