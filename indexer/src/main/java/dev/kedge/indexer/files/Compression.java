package dev.kedge.indexer.files;

import com.github.luben.zstd.ZstdInputStream;
import dev.kedge.cardano.KedgeException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** How a tar archive is packed, told by its first bytes and not by its name. */
enum Compression {
    NONE,
    GZIP,
    XZ,
    ZSTANDARD;

    static final int TAR_HEADER_BYTES = 512;

    private static final int BUFFER_BYTES = 1 << 16;

    /** The most that {@code zstd --long} can write. */
    private static final int LARGEST_WINDOW_LOG = 31;

    /** Empty if the file is no archive. */
    static Optional<Compression> of(Path file) throws IOException {
        byte[] start;
        try (InputStream in = Files.newInputStream(file)) {
            start = in.readNBytes(TAR_HEADER_BYTES);
        }
        String hex = HexFormat.of().formatHex(start);
        // Zip, 7z, bzip2 and lz4.
        if (hex.matches("(504b0304|377abcaf|425a68|04224d18).*")) {
            throw new KedgeException(
                    file + " is packed in a way that Kedge does not read. Unpack it, or give a .tar.zst or .tar.gz.");
        }
        // Parallel compressors start with a frame to skip.
        if (hex.matches("(28b52ffd|5.2a4d18).*")) {
            return Optional.of(ZSTANDARD);
        }
        if (hex.startsWith("1f8b")) {
            return Optional.of(GZIP);
        }
        if (hex.startsWith("fd377a585a00")) {
            return Optional.of(XZ);
        }
        return TarArchiveInputStream.matches(start, start.length) ? Optional.of(NONE) : Optional.empty();
    }

    InputStream open(Path file) throws IOException {
        InputStream in = new BufferedInputStream(Files.newInputStream(file), BUFFER_BYTES);
        try {
            return switch (this) {
                case NONE -> in;
                case GZIP ->
                    GzipCompressorInputStream.builder()
                            .setInputStream(in)
                            .setDecompressConcatenated(true)
                            .setOnMemberEnd(member -> skipZeros(in))
                            .get();
                case XZ -> new XZInputStream(in);
                case ZSTANDARD -> new ZstdInputStream(in).setLongMax(LARGEST_WINDOW_LOG);
            };
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** Some tars pad their output with zeros after compressing it. gzip accepts that, but the library takes it for damage. */
    private static void skipZeros(InputStream in) throws IOException {
        do {
            in.mark(1);
        } while (in.read() == 0);
        in.reset();
    }
}
