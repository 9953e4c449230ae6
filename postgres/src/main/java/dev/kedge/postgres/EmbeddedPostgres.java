package dev.kedge.postgres;

import dev.kedge.cardano.KedgeException;
import java.io.IOException;
import java.nio.file.Path;

/**
 * A durable, private PostgreSQL that lives in one folder. Any number of processes may have the folder open: the first
 * starts the server and the last to close stops it. A server left behind by a killed process is adopted.
 */
public final class EmbeddedPostgres implements AutoCloseable {
    private final DataFolder folder;
    private final FolderLock lock;
    private final ServerLog log;
    private final DatabaseUrl url;
    private boolean closed;

    private EmbeddedPostgres(DataFolder folder, FolderLock lock, ServerLog log, DatabaseUrl url) {
        this.folder = folder;
        this.lock = lock;
        this.log = log;
        this.url = url;
    }

    /** Creates the folder and its database if need be, and returns once the server accepts connections. */
    public static EmbeddedPostgres open(Path dataDir) {
        return open(dataDir, ServerUser.Tools.SYSTEM);
    }

    static EmbeddedPostgres open(Path dataDir, ServerUser.Tools tools) {
        try {
            DataFolder folder = DataFolder.claim(dataDir);
            FolderLock lock = FolderLock.of(folder.lockFile());
            ServerLog log = new ServerLog(folder.log());
            DatabaseUrl url = lock.join(new Server(folder, tools, log));
            log.startTrimming();
            return new EmbeddedPostgres(folder, lock, log, url);
        } catch (IOException e) {
            throw new KedgeException(
                    "Cannot open the database in " + dataDir + ": " + Disk.describe(e)
                            + ". Check that the folder is writable and its disk has room, or choose another --data-dir.",
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new KedgeException("Interrupted while opening the database in " + dataDir + ". Run again.", e);
        }
    }

    /** Whether the folder holds a database. Also true of a folder closed to this user, for which open says why. */
    public static boolean exists(Path dataDir) {
        return new DataFolder(dataDir).mayHoldCluster();
    }

    /** The database named kedge. */
    public DatabaseUrl url() {
        return url;
    }

    /** Stops the server, and waits for that, unless someone else has the folder open. */
    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        log.stopTrimming();
        try {
            lock.leave();
        } catch (IOException e) {
            throw new KedgeException(
                    "Cannot stop the database in " + folder.root() + ": " + Disk.describe(e)
                            + ". The next Kedge command on that folder will take it over.",
                    e);
        }
    }
}
