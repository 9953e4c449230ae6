package dev.kedge.indexer.files;

import dev.kedge.cardano.cbor.Span;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/** The node's secondary index of a chunk, whose checksums catch damage that a block's own hashes cannot. */
final class ChunkIndex {
    static final Pattern NAME = Pattern.compile("(\\d{1,9})\\.secondary");

    private static final int ENTRY_BYTES = 56;
    private static final int CHECKSUM_AT = 12;

    private final ByteBuffer entries;

    private ChunkIndex(byte[] entries) {
        this.entries = ByteBuffer.wrap(entries);
    }

    /** The index is empty if the file is not a chunk, or has no secondary index beside it. */
    static ChunkIndex of(BlockFile file) throws IOException {
        Optional<InputFile> index = file.index();
        return new ChunkIndex(index.isPresent() ? index.get().readAll() : new byte[0]);
    }

    static boolean isIndex(Path path) {
        return path.toString().endsWith(".primary") || path.toString().endsWith(".secondary");
    }

    /** The number in the name of a secondary index. */
    static OptionalLong chunkNumber(InputFile index) {
        return BlockFile.numberIn(index, NAME);
    }

    int size() {
        return entries.capacity() / ENTRY_BYTES;
    }

    long offset(int entry) {
        return entries.getLong(entry * ENTRY_BYTES);
    }

    /** A block that the index does not list yet counts as agreeing. */
    boolean agreesWith(int entry, Span block) {
        if (entry >= size()) {
            return true;
        }
        CRC32 checksum = new CRC32();
        checksum.update(block.source(), block.start(), block.length());
        return (int) checksum.getValue() == entries.getInt(entry * ENTRY_BYTES + CHECKSUM_AT);
    }
}
