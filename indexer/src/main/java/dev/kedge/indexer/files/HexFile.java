package dev.kedge.indexer.files;

import dev.kedge.cardano.TextFiles;
import dev.kedge.cardano.cbor.CborException;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;

/** Reads blocks written as hex text, the way editors and shells save it. */
final class HexFile {
    private static final int MAX_BYTES = 4 * BlockStream.MAX_BLOCK_BYTES;
    private static final Pattern NOT_DIGITS = Pattern.compile("[\\s\\u00a0\\ufeff\\u001a\"']+|0[xX]");

    private HexFile() {}

    /** Empty if the file is binary, and the stream is then where it was. */
    static Optional<byte[]> decode(InputStream file, long size) throws IOException {
        file.mark(2);
        boolean isText = isText(file.readNBytes(2));
        file.reset();
        if (!isText) {
            return Optional.empty();
        }
        if (size > MAX_BYTES) {
            throw new CborException(
                    "it is text of more than " + (MAX_BYTES >> 20) + " MB, and must be split or turned into binary");
        }
        String content = IOUtils.toString(TextFiles.reader(file));
        try {
            return Optional.of(
                    HexFormat.of().parseHex(NOT_DIGITS.matcher(content).replaceAll("")));
        } catch (IllegalArgumentException notHex) {
            throw new CborException(
                    content.indexOf('\0') >= 0
                            ? "it is not plain text, and must be saved in UTF-8"
                            : "it is text, but not pairs of hex digits");
        }
    }

    // A binary block starts with an array or a tag, which is neither ASCII nor a byte-order mark.
    private static boolean isText(byte[] start) {
        if (start.length < 2) {
            return false;
        }
        int first = start[0] & 0xff;
        boolean byteOrderMark = first == 0xff || first == 0xfe || first == 0xef;
        return byteOrderMark || (first < 0x80 && (first != 0 || start[1] != 0));
    }
}
