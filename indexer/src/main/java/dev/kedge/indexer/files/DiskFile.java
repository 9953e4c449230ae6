package dev.kedge.indexer.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** A plain file. */
record DiskFile(Path path, long size) implements InputFile {
    static DiskFile of(Path path) {
        try {
            return new DiskFile(path, Files.size(path));
        } catch (IOException e) {
            throw BlockFile.unreadable(path, e);
        }
    }

    @Override
    public String name() {
        return path.getFileName().toString();
    }

    @Override
    public InputStream open() throws IOException {
        return Files.newInputStream(path);
    }

    @Override
    public Optional<InputFile> sibling(String name) {
        Path sibling = path.resolveSibling(name);
        return Files.isRegularFile(sibling) ? Optional.of(of(sibling)) : Optional.empty();
    }

    @Override
    public String toString() {
        return path.toString();
    }
}
