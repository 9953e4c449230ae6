package dev.kedge.postgres;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The port of the latest server, and the process namespace (the container) that it was started in. */
record LastStart(int port, String namespace) {
    static LastStart here(int port) throws IOException {
        return new LastStart(port, currentNamespace());
    }

    static Optional<LastStart> read(DataFolder folder) throws IOException {
        String text = Files.exists(folder.lastStart()) ? Files.readString(folder.lastStart()) : "";
        String[] words = text.strip().split(" ", 2);
        return words.length == 2 && words[0].matches("[0-9]{1,5}")
                ? Optional.of(new LastStart(Integer.parseInt(words[0]), words[1]))
                : Optional.empty();
    }

    void write(DataFolder folder) throws IOException {
        Disk.writePrivate(folder.lastStart(), port + " " + namespace + "\n");
    }

    boolean isOutOfSight() throws IOException {
        return !namespace.equals(currentNamespace());
    }

    private static String currentNamespace() throws IOException {
        Path link = Path.of("/proc/self/ns/pid");
        return Files.isSymbolicLink(link) ? Files.readSymbolicLink(link).toString() : "host";
    }
}
