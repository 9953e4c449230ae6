package dev.kedge.postgres;

import dev.kedge.cardano.KedgeException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Set;

/** The layout of a data folder, and the checks made before anything in it is touched. */
record DataFolder(Path root) {
    static final String CLUSTER = "cluster";
    private static final String SCRATCH = "unfinished-";

    /** What a file system or a file manager leaves in a folder that its user thinks of as empty. */
    private static final Set<String> LITTER = Set.of("lost+found", ".DS_Store");

    /** Accepts a new folder, an empty one, or Kedge's own. */
    static DataFolder claim(Path dataDir) throws IOException {
        Path path = dataDir.toAbsolutePath();
        if (path.toString().contains("\n")) {
            throw refusal(path, "has a line break in its path, which PostgreSQL cannot work with");
        }
        if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            Files.createDirectories(path);
        }
        if (!Files.isDirectory(path)) {
            throw refusal(path, "is not a folder");
        }
        DataFolder folder = new DataFolder(path.toRealPath());
        folder.checkAccess();
        folder.checkContents();
        if (!Files.exists(folder.lockFile())) {
            Disk.chmod(folder.root, "rwx------");
        }
        return folder;
    }

    /** This file is made first, so it also marks the folder as Kedge's. */
    Path lockFile() {
        return root.resolve("kedge.lock");
    }

    Path cluster() {
        return root.resolve(CLUSTER);
    }

    Path password() {
        return root.resolve("password");
    }

    Path lastStart() {
        return root.resolve("last-start");
    }

    Path log() {
        return root.resolve("postgres.log");
    }

    boolean mayHoldCluster() {
        return Files.isRegularFile(versionFile()) || (Files.isDirectory(root) && !Files.isExecutable(root));
    }

    /** A place to build something and then rename it. Each is new, since a killed run's initdb may still be writing. */
    Path newScratch() throws IOException {
        return Files.createTempDirectory(root, SCRATCH);
    }

    void discardScratch() throws IOException {
        for (Path entry : Disk.list(root)) {
            if (entry.getFileName().toString().startsWith(SCRATCH)) {
                Disk.discard(entry);
            }
        }
    }

    private Path versionFile() {
        return cluster().resolve("PG_VERSION");
    }

    private void checkAccess() throws IOException {
        if (Disk.owner(root) != ServerUser.currentUid()) {
            throw new KedgeException("The data folder " + root + " belongs to another user, "
                    + Files.getOwner(root).getName()
                    + ". Run Kedge as that user, or choose a new folder of your own with --data-dir.");
        }
        if (!Files.isWritable(root) || !Files.isReadable(root) || !Files.isExecutable(root)) {
            throw new KedgeException("The data folder " + root
                    + " is not writable. Make it writable, or choose another folder with --data-dir.");
        }
    }

    private void checkContents() throws IOException {
        // List before looking for the mark, so that the files of a racing first start are not taken for a stranger's.
        boolean empty = Disk.list(root).stream()
                .allMatch(entry -> LITTER.contains(entry.getFileName().toString()));
        if (!empty && !Files.exists(lockFile())) {
            throw refusal(root, "is not empty and was not made by Kedge");
        }
        if (Files.exists(versionFile())) {
            String version = Files.readString(versionFile()).strip();
            if (!version.equals(Binaries.MAJOR_VERSION)) {
                throw new KedgeException("The data folder " + root + " was made by PostgreSQL " + version
                        + ", and this Kedge embeds PostgreSQL " + Binaries.MAJOR_VERSION
                        + ". Use the Kedge that made it, or index again into a new --data-dir.");
            }
        }
    }

    private static KedgeException refusal(Path path, String cause) {
        return new KedgeException(
                "The data folder " + path + " " + cause + ". Choose a new or empty folder with --data-dir.");
    }
}
