package dev.kedge.indexer.files;

import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Cuts a file into blocks while holding little more than one of them in memory. */
final class BlockStream implements Closeable {
    /** Eight times the largest block that any network has allowed. */
    static final int MAX_BLOCK_BYTES = 16 << 20;

    private static final int FIRST_BUFFER_BYTES = 1 << 20;

    private final InputStream in;
    private byte[] buffer;
    private int start;
    private int end;
    private long offset;

    private BlockStream(InputStream in, long size) {
        this.in = in;
        buffer = new byte[(int) Math.min(FIRST_BUFFER_BYTES, size + 1)];
    }

    static BlockStream open(InputFile file) throws IOException {
        InputStream in = new BufferedInputStream(file.open());
        try {
            Optional<byte[]> decoded = HexFile.decode(in, file.size());
            if (decoded.isEmpty()) {
                return new BlockStream(in, file.size());
            }
            in.close();
            return new BlockStream(new ByteArrayInputStream(decoded.get()), decoded.get().length);
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    /** The next whole block, good until the next call; null when there is none. */
    @Nullable
    Span next() throws IOException {
        while (true) {
            Span item;
            try {
                item = new Span(buffer, start, end).reader().span();
            } catch (CborException.Truncated incomplete) {
                if (!fill()) {
                    return null;
                }
                continue;
            }
            start += item.length();
            offset += item.length();
            // A block saved from the wire is still wrapped as embedded CBOR.
            return item.reader().peek() == Major.TAG ? item.reader().embedded() : item;
        }
    }

    /** Where the next block starts. */
    long offset() {
        return offset;
    }

    /** Once {@link #next} has given null, this counts the bytes of a last block that is not whole. */
    int leftOver() {
        return end - start;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private boolean fill() throws IOException {
        int kept = end - start;
        if (kept >= MAX_BLOCK_BYTES) {
            throw new CborException("a block does not end within " + (MAX_BLOCK_BYTES >> 20) + " MB");
        }
        byte[] next = kept == buffer.length ? new byte[Math.min(MAX_BLOCK_BYTES, 2 * kept)] : buffer;
        System.arraycopy(buffer, start, next, 0, kept);
        buffer = next;
        start = 0;
        end = kept + in.readNBytes(buffer, kept, buffer.length - kept);
        return end > kept;
    }
}
