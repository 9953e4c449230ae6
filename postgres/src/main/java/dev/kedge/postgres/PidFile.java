package dev.kedge.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What postmaster.pid claims. The file outlives a killed server, and is copied with its folder. */
record PidFile(long pid, String cluster, int port, boolean ready) {
    static Path in(DataFolder folder) {
        return folder.cluster().resolve("postmaster.pid");
    }

    /** Empty if the file is missing or damaged. */
    static Optional<PidFile> read(DataFolder folder) throws IOException {
        try {
            List<String> lines =
                    new String(Files.readAllBytes(in(folder)), UTF_8).lines().toList();
            if (lines.size() < 4) {
                return Optional.empty();
            }
            boolean ready = lines.size() > 7 && lines.get(7).strip().equals("ready");
            return Optional.of(
                    new PidFile(Long.parseLong(lines.get(0)), lines.get(1), Integer.parseInt(lines.get(3)), ready));
        } catch (NoSuchFileException | NumberFormatException e) {
            return Optional.empty();
        }
    }
}
