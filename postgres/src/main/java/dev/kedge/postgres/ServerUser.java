package dev.kedge.postgres;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import com.sun.security.auth.module.UnixSystem;
import dev.kedge.cardano.KedgeException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Who the server runs as: the caller, unless that is root, which PostgreSQL refuses. */
record ServerUser(int uid, List<String> prefix) {
    static final int NOBODY = 65_534;
    private static final int ROOT = 0;

    /** The programs that shed root. */
    record Tools(String unshare, String setpriv) {
        static final Tools SYSTEM = new Tools("unshare", "setpriv");
    }

    static int currentUid() throws IOException {
        // UnixSystem answers 0 for a user with no passwd entry, which is common in containers.
        Path self = Path.of("/proc/self/status");
        if (Files.exists(self)) {
            for (String line : Files.readAllLines(self)) {
                if (line.startsWith("Uid:")) {
                    return Integer.parseUnsignedInt(line.split("\\s+", -1)[2]);
                }
            }
        }
        return (int) new UnixSystem().getUid();
    }

    /** Chooses a user that can reach the folder, and closes the folder to everyone else. */
    static ServerUser admit(Path folder, Tools tools) throws IOException, InterruptedException {
        Disk.chmod(folder, "rwx------");
        int uid = currentUid();
        if (uid != ROOT) {
            return new ServerUser(uid, List.of());
        }
        // In a user namespace with no mapping, root appears as nobody and loses its powers, yet still owns its files.
        ServerUser unshared = new ServerUser(ROOT, List.of(tools.unshare(), "-U"));
        Command.Result first = unshared.tryToEnter(folder);
        if (first.succeeded()) {
            return unshared;
        }
        ServerUser nobody = new ServerUser(
                NOBODY,
                List.of(
                        tools.setpriv(),
                        "--reuid=" + NOBODY,
                        "--regid=" + NOBODY,
                        "--groups=" + ROOT,
                        "--no-new-privs"));
        Command.Result second = nobody.tryToEnter(Path.of("/"));
        if (second.succeeded()) {
            letRootGroupReach(folder);
            second = nobody.tryToEnter(folder);
        }
        if (second.succeeded()) {
            return nobody;
        }
        throw new KedgeException(
                "PostgreSQL does not run as root, and Kedge could not start it in " + folder
                        + " as anyone else (unshare: " + first.output() + "; setpriv: " + second.output()
                        + "). Run Kedge as an ordinary user, or install util-linux and choose a --data-dir"
                        + " with no private folder above it, such as /var/lib/kedge, or name a PostgreSQL server with --db-url.");
    }

    ProcessBuilder command(Path workingFolder, String... words) {
        return Command.of(Stream.concat(prefix.stream(), Stream.of(words)).toList())
                .directory(workingFolder.toFile());
    }

    /** Hands a tree to this user. The top goes last, so that a hand-over cut short is done again. */
    void own(Path top) throws IOException {
        if (Disk.owner(top) != uid) {
            for (Path path : Disk.bottomUp(top)) {
                Files.setAttribute(path, "unix:uid", uid, NOFOLLOW_LINKS);
            }
        }
    }

    private Command.Result tryToEnter(Path folder) throws InterruptedException {
        return Command.run(command(Path.of("/"), "/bin/sh", "-c", "cd \"$1\"", "sh", folder.toString()));
    }

    /**
     * The server gets root's group, and that group gets the right to pass through, not to list. Other processes that
     * run as nobody gain nothing. The folders above are not Kedge's to open.
     */
    private static void letRootGroupReach(Path folder) throws IOException {
        Files.setAttribute(folder, "unix:gid", ROOT);
        Disk.chmod(folder, "rwx--x---");
    }
}
