package dev.kedge.indexer.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.jspecify.annotations.Nullable;

/**
 * Reads a tar archive, and can tell afterwards whether that was all of it. The library alone takes the end of the input,
 * half a header or one record of zeros for the archive's end.
 */
final class WholeTar extends TarArchiveInputStream {
    private static final int RECORDS_IN_END_MARKER = 2;

    /** tar fills its last block with zeros. A block is 10 kB by default, and up to this much for tapes. */
    private static final int MOST_PADDING_BYTES = 1 << 20;

    private int zeroRecordsInARow;

    /** With blocks of one record, the library reads no further than the end marker. */
    WholeTar(InputStream unpacked) {
        super(unpacked, TarConstants.DEFAULT_RCDSIZE, UTF_8.name());
    }

    @Override
    protected byte @Nullable [] readRecord() throws IOException {
        byte[] record = super.readRecord();
        zeroRecordsInARow = record != null && isEOFRecord(record) ? zeroRecordsInARow + 1 : 0;
        return record;
    }

    /** Call it after the last entry. It reads to the end of the input, where a compressor has its checksum. */
    void checkEnd() throws IOException {
        if (zeroRecordsInARow < RECORDS_IN_END_MARKER) {
            throw new IOException("it lacks its end marker, so it was cut off");
        }
        byte[] rest = in.readNBytes(MOST_PADDING_BYTES + 1);
        if (!Arrays.equals(rest, new byte[rest.length])) {
            throw new IOException(
                    "it goes on after its end marker; if it is several archives joined, unpack it with tar --ignore-zeros");
        }
        if (rest.length > MOST_PADDING_BYTES) {
            throw new IOException("it ends in over a megabyte of zeros, as an unfinished download does");
        }
    }
}
