package dev.kedge.store.transactions;

import static dev.kedge.store.jooq.Tables.TX_DICTIONARY;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdDictCompress;
import com.github.luben.zstd.ZstdDictDecompress;
import com.github.luben.zstd.ZstdException;
import com.github.luben.zstd.util.Native;
import dev.kedge.cardano.KedgeException;
import dev.kedge.store.sql.Sessions;
import java.sql.Connection;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Compresses one transaction at a time, and back, with the dictionaries of tx_dictionary. Safe from any thread. */
public final class ZstdFrames {
    /** The id by which zstd names no dictionary. */
    public static final long NO_DICTIONARY = 0;

    private static final int LEVEL = 3;

    /** No block is larger, so a frame that claims more is damaged. */
    private static final long LARGEST_TRANSACTION = 16 << 20;

    // An id is a hash of its dictionary, so what is kept here never goes stale. There is about one for each gigabyte.
    private static final Map<Long, ZstdDictDecompress> DICTIONARIES = new ConcurrentHashMap<>();

    // Their memory is native and no collector frees it, so they are shared and not one to a thread.
    private static final Queue<ZstdDecompressCtx> IDLE_READERS = new ConcurrentLinkedQueue<>();
    private static final Queue<ZstdCompressCtx> IDLE_WRITERS = new ConcurrentLinkedQueue<>();

    private static volatile @Nullable ZstdFrames lastUsed;

    private final long dictionaryId;
    private final ZstdDictCompress dictionary;

    private ZstdFrames(long dictionaryId, byte[] dictionary) {
        this.dictionaryId = dictionaryId;
        this.dictionary = new ZstdDictCompress(dictionary, LEVEL);
    }

    /** Makes frames with a stored dictionary, or with none. */
    public static ZstdFrames with(long dictionaryId, Connection connection) {
        ZstdFrames frames = lastUsed;
        if (frames == null || frames.dictionaryId != dictionaryId) {
            frames = new ZstdFrames(dictionaryId, stored(dictionaryId, connection));
            lastUsed = frames;
        }
        return frames;
    }

    /** Fails with the remedy if zstd cannot run on this machine. */
    public static void requireLibrary() {
        try {
            Native.load();
        } catch (LinkageError e) {
            throw new KedgeException(
                    "Cannot load the zstd library, which is unpacked into " + System.getProperty("java.io.tmpdir")
                            + ". Name a folder that can be written to and is not mounted noexec:"
                            + " JAVA_OPTS=-Djava.io.tmpdir=FOLDER.",
                    e);
        }
    }

    public byte[] compress(byte[] cbor) {
        ZstdCompressCtx writer = Objects.requireNonNullElseGet(IDLE_WRITERS.poll(), ZstdCompressCtx::new);
        try {
            return writer.loadDict(dictionary).compress(cbor);
        } finally {
            IDLE_WRITERS.add(writer);
        }
    }

    /** A damaged frame is a {@link ZstdException}. */
    static byte[] decompress(byte[] frame, Connection connection) {
        long size = Zstd.getFrameContentSize(frame);
        if (size < 0 || size > LARGEST_TRANSACTION) {
            throw new ZstdException(Zstd.errCorruptionDetected());
        }
        long id = Zstd.getDictIdFromFrame(frame);
        ZstdDictDecompress dictionary = DICTIONARIES.get(id);
        if (dictionary == null) {
            dictionary = new ZstdDictDecompress(stored(id, connection));
            DICTIONARIES.put(id, dictionary);
        }
        ZstdDecompressCtx reader = Objects.requireNonNullElseGet(IDLE_READERS.poll(), ZstdDecompressCtx::new);
        try {
            return reader.loadDict(dictionary).decompress(frame, (int) size);
        } finally {
            IDLE_READERS.add(reader);
        }
    }

    private static byte[] stored(long id, Connection connection) {
        return id == NO_DICTIONARY
                ? new byte[0]
                : Sessions.sql(connection)
                        .select(TX_DICTIONARY.BYTES)
                        .from(TX_DICTIONARY)
                        .where(TX_DICTIONARY.ID.eq(id))
                        .fetchOptional(TX_DICTIONARY.BYTES)
                        .orElseThrow(() -> new ZstdException(Zstd.errDictionaryWrong()));
    }
}
