package dev.kedge.indexer.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.KedgeException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A tar archive, read as a stream. A first pass lists it, and finds damage before anything is imported. On the second, a
 * file that comes before its turn waits in a {@link Spool}: one chunk at a time if the archive is in order.
 */
final class Archive {
    private static final Logger LOG = LoggerFactory.getLogger(Archive.class);
    private static final long SLOW_TO_LIST_BYTES = 500_000_000;
    private static final int LONGEST_MARKER = 100;

    private final Path path;
    private final Compression compression;
    private final Map<String, Entry> byPath = new LinkedHashMap<>();
    private final List<MagicMarker> markers = new ArrayList<>();
    private final Map<Integer, Entry> reserved = new HashMap<>();
    private final Spool spool = new Spool();
    private @Nullable TarArchiveInputStream tar;
    private int nextNumber;

    Archive(Path path, Compression compression) throws IOException {
        this.path = path;
        this.compression = compression;
        if (Files.size(path) > SLOW_TO_LIST_BYTES) {
            LOG.info("Checking {} and listing its files, which reads it once", path);
        }
        try (WholeTar entries = new WholeTar(compression.open(path))) {
            list(entries);
            entries.checkEnd();
        } catch (IOException | IllegalArgumentException e) {
            throw notWhole(path, printable(Objects.toString(e.getMessage(), "it was cut off")), e);
        }
    }

    static KedgeException notWhole(Path path, String sign, @Nullable Exception cause) {
        return new KedgeException(
                path + " is not a whole tar archive (" + sign
                        + "). Download it again; a single compressed file must be unpacked first.",
                cause);
    }

    /** Lists the files in the archive's order. */
    List<InputFile> files() {
        return List.copyOf(byPath.values());
    }

    List<MagicMarker> markers() {
        return markers;
    }

    private void list(TarArchiveInputStream entries) throws IOException {
        int number = 0;
        for (TarArchiveEntry listed = entries.getNextEntry();
                listed != null;
                listed = entries.getNextEntry(), number++) {
            if (!listed.isCheckSumOK()) {
                throw new IOException("a file's header is damaged");
            }
            if (listed.isFile() && !listed.isSymbolicLink() && !listed.isLink()) {
                Entry entry = new Entry(this, number, listed.getName(), listed.getRealSize());
                byPath.put(entry.inside, entry);
                if (entry.name().equals(MagicMarker.NAME)) {
                    markers.add(new MagicMarker(entry, new String(entries.readNBytes(LONGEST_MARKER), UTF_8)));
                }
            }
        }
    }

    private synchronized InputStream open(Entry entry) throws IOException {
        InputStream content = spool.holds(entry.number) ? spool.read(entry.number) : advanceTo(entry);
        return BoundedInputStream.builder()
                .setInputStream(new FilterInputStream(content) {
                    @Override
                    public void close() {
                        release(entry);
                    }
                })
                .setMaxCount(entry.size)
                .get();
    }

    private InputStream advanceTo(Entry entry) throws IOException {
        if (nextNumber > entry.number) {
            closeStream();
        }
        TarArchiveInputStream stream =
                tar != null ? tar : new TarArchiveInputStream(compression.open(path), UTF_8.name());
        tar = stream;
        while (stream.getNextEntry() != null) {
            int number = nextNumber++;
            if (number == entry.number) {
                return stream;
            }
            if (reserved.containsKey(number) && !spool.holds(number)) {
                spool.add(number, stream);
            }
        }
        throw new IOException("the archive has changed since it was listed");
    }

    private synchronized void reserve(Entry entry) {
        reserved.put(entry.number, entry);
    }

    private synchronized void release(Entry entry) {
        reserved.remove(entry.number);
        try {
            spool.drop(entry.number);
            if (reserved.isEmpty()) {
                closeStream();
            }
        } catch (IOException e) {
            LOG.debug("Could not close {}", path, e);
        }
    }

    private void closeStream() throws IOException {
        try (TarArchiveInputStream open = tar) {
            tar = null;
            nextNumber = 0;
        }
    }

    // An archive's text must not forge lines in the log.
    private static String printable(String text) {
        return text.replaceAll("\\p{Cntrl}", "?");
    }

    private record Entry(Archive archive, int number, String inside, long size) implements InputFile {
        @Override
        public String name() {
            return inside.substring(inside.lastIndexOf('/') + 1);
        }

        @Override
        public InputStream open() throws IOException {
            return archive.open(this);
        }

        @Override
        public Optional<InputFile> sibling(String name) {
            return Optional.ofNullable(archive.byPath.get(inside.substring(0, inside.lastIndexOf('/') + 1) + name));
        }

        @Override
        public void reserve() {
            archive.reserve(this);
        }

        @Override
        public void release() {
            archive.release(this);
        }

        @Override
        public String toString() {
            return archive.path + ":" + printable(inside);
        }
    }
}
