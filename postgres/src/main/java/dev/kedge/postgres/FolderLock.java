package dev.kedge.postgres;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Counts the users of a folder across processes, with two locks that the kernel drops when a process dies. Whoever
 * joins or leaves holds the gate alone; every user shares the presence lock.
 *
 * <p>Closing any channel to a file drops all of the process's locks on it, so a JVM has one instance per folder.
 */
final class FolderLock {
    private static final long GATE = 0;
    private static final long PRESENCE = 1;
    private static final Map<String, FolderLock> OPEN = new HashMap<>();

    private final String identity;
    private final FileChannel channel;

    /** Callers that hold this instance, whether they have joined yet or not. Guarded by OPEN. */
    private int holders;

    private int users;
    private @Nullable FileLock presence;
    private @Nullable ServerProcesses processes;

    private FolderLock(String identity, FileChannel channel) {
        this.identity = identity;
        this.channel = channel;
    }

    /** The caller must then {@link #join} and, if that succeeds, {@link #leave}. */
    static FolderLock of(Path file) throws IOException {
        synchronized (OPEN) {
            try {
                Disk.createPrivate(file);
            } catch (FileAlreadyExistsException e) {
                LoggerFactory.getLogger(FolderLock.class).debug("Reusing {}", file);
            }
            String identity = Disk.identity(file);
            FolderLock lock = OPEN.get(identity);
            if (lock == null) {
                lock = new FolderLock(
                        identity, FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE));
                OPEN.put(identity, lock);
            }
            lock.holders++;
            return lock;
        }
    }

    /** Becomes a user of the server, which is started if it is not running. */
    synchronized DatabaseUrl join(Server server) throws IOException, InterruptedException {
        users++;
        try (FileLock gate = awaitGate()) {
            boolean inUse = users > 1 || usedElsewhere();
            if (presence == null) {
                presence = Objects.requireNonNull(channel.tryLock(PRESENCE, 1, true));
            }
            processes = server.prepare();
            return server.ensureRunning(processes, inUse);
        } catch (IOException | InterruptedException | RuntimeException e) {
            try {
                leave();
            } catch (IOException second) {
                e.addSuppressed(second);
            }
            throw e;
        }
    }

    /** Stops the server if this was its last user. Callers are often shutting down, so an interrupt is put off. */
    synchronized void leave() throws IOException {
        boolean interrupted = Thread.interrupted();
        try {
            users--;
            while (users == 0 && presence != null) {
                try (FileLock gate = awaitGate()) {
                    presence.release();
                    if (processes != null && !usedElsewhere()) {
                        processes.stop();
                    }
                    break;
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (users == 0) {
                presence = null;
            }
            drop();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Polls, because an interrupt during a blocking lock() would close the channel. */
    private FileLock awaitGate() throws IOException, InterruptedException {
        while (true) {
            FileLock gate = channel.tryLock(GATE, 1, false);
            if (gate != null) {
                return gate;
            }
            Thread.sleep(Server.POLL_MILLIS);
        }
    }

    private boolean usedElsewhere() throws IOException {
        try (FileLock alone = channel.tryLock(PRESENCE, 1, false)) {
            return alone == null;
        }
    }

    private void drop() throws IOException {
        synchronized (OPEN) {
            if (--holders == 0) {
                OPEN.remove(identity);
                channel.close();
            }
        }
    }
}
