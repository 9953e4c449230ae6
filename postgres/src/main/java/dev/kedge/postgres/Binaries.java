package dev.kedge.postgres;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** PostgreSQL's programs, unpacked from the archive on the class path. */
final class Binaries {
    static final String MAJOR_VERSION = "17";
    private static final String PREFIX = "binaries-";

    private Binaries() {}

    /** Returns the folder that holds bin/. Its name has the archive's checksum, so that an upgrade replaces it. */
    static Path install(DataFolder folder) throws IOException {
        Path home = folder.root().resolve(PREFIX + checksum());
        Platform.ofThisJava().requireLoader(Path.of("/"));
        if (!Files.isDirectory(home)) {
            Path draft = folder.newScratch();
            unpack(draft);
            for (Path path : Disk.bottomUp(draft)) {
                if (!Files.isSymbolicLink(path)) {
                    Disk.sync(path);
                }
            }
            Disk.publish(draft, home);
        }
        return home;
    }

    /** No server may be running. Each set is renamed first, so that a half-deleted one never passes for a whole one. */
    static void discardOthers(DataFolder folder, Path home) throws IOException {
        for (Path entry : Disk.list(folder.root())) {
            if (entry.getFileName().toString().startsWith(PREFIX) && !entry.equals(home)) {
                Path scratch = folder.newScratch();
                Files.move(entry, scratch.resolve("old"));
                Disk.discard(scratch);
            }
        }
    }

    static void unpack(Path target) throws IOException {
        try (TarArchiveInputStream tar = new TarArchiveInputStream(
                new XZInputStream(new BufferedInputStream(Platform.ofThisJava().openArchive())))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                Path path = target.resolve(entry.getName()).normalize();
                if (!path.startsWith(target)) {
                    throw new IOException("the PostgreSQL archive has an entry outside it, " + entry.getName());
                }
                if (entry.isDirectory() || entry.getName().endsWith(".a")) {
                    continue;
                }
                Files.createDirectories(path.getParent());
                if (entry.isSymbolicLink()) {
                    Files.createSymbolicLink(path, Path.of(entry.getLinkName()));
                } else if (entry.isLink()) {
                    Files.createLink(path, target.resolve(entry.getLinkName()));
                } else {
                    Files.copy(tar, path);
                }
            }
        }
        // The modes are set whatever the umask is, since the server may run as another user.
        for (Path path : Disk.bottomUp(target)) {
            if (!Files.isSymbolicLink(path)) {
                boolean data = Files.isRegularFile(path) && path.startsWith(target.resolve("share"));
                Disk.chmod(path, data ? "rw-r--r--" : "rwxr-xr-x");
            }
        }
    }

    private static String checksum() throws IOException {
        try (CheckedInputStream in =
                new CheckedInputStream(Platform.ofThisJava().openArchive(), new CRC32())) {
            in.transferTo(OutputStream.nullOutputStream());
            return "%08x".formatted(in.getChecksum().getValue());
        }
    }
}
