package dev.kedge.indexer.files;

import com.github.luben.zstd.ZstdInputStream;
import dev.kedge.cardano.KedgeException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.commons.compress.archivers.sevenz.SevenZFile;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZUtils;
import org.apache.commons.compress.compressors.zstandard.ZstdUtils;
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
        int length = start.length;
        if (ZipArchiveInputStream.matches(start, length)
                || SevenZFile.matches(start, length)
                || BZip2CompressorInputStream.matches(start, length)
                || FramedLZ4CompressorInputStream.matches(start, length)) {
            throw new KedgeException(
                    file + " is packed in a way that Kedge does not read. Unpack it, or give a .tar.zst or .tar.gz.");
        }
        if (ZstdUtils.matches(start, length)) {
            return Optional.of(ZSTANDARD);
        }
        if (GzipCompressorInputStream.matches(start, length)) {
            return Optional.of(GZIP);
        }
        if (XZUtils.matches(start, length)) {
            return Optional.of(XZ);
        }
        return TarArchiveInputStream.matches(start, length) ? Optional.of(NONE) : Optional.empty();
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
