package dev.kedge.indexer.files;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.KedgeException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds an archive's files until their turn, in one temporary file. That has no name once it is open, so a kill leaves nothing. */
final class Spool {
    private final Map<Integer, Long> offsets = new HashMap<>();
    private @Nullable FileChannel file;

    boolean holds(int number) {
        return offsets.containsKey(number);
    }

    void add(int number, InputStream content) {
        try {
            if (file == null) {
                file = FileChannel.open(
                        Files.createTempFile("kedge-import-", null),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            long offset = file.size();
            content.transferTo(Channels.newOutputStream(file.position(offset)));
            offsets.put(number, offset);
        } catch (IOException e) {
            throw new KedgeException(
                    "Cannot keep the files that an archive has out of order in " + System.getProperty("java.io.tmpdir")
                            + " (" + e.getMessage()
                            + "). Name a folder with more room, as with JAVA_OPTS=-Djava.io.tmpdir=/mnt/tmp.",
                    e);
        }
    }

    /** The stream goes on past that file's end, and the caller must not close it. */
    InputStream read(int number) throws IOException {
        return Channels.newInputStream(requireNonNull(file).position(requireNonNull(offsets.get(number))));
    }

    void drop(int number) throws IOException {
        offsets.remove(number);
        if (offsets.isEmpty()) {
            try (FileChannel empty = file) {
                file = null;
            }
        }
    }
}
