package dev.kedge.store.outputs;

import static dev.kedge.store.jooq.Tables.UTXO;

import dev.kedge.store.decoded.SkimmedTx;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;

/** A Bloom filter of the stored unspent outputs: it has them all, and few others. Its size is bounded by a share of the heap. */
final class UnspentFilter {
    private static final long MOST_WORDS =
            Math.min(1 << 24, Runtime.getRuntime().maxMemory() / 16 / Long.BYTES);
    private static final int FEWEST_WORDS = 1 << 15;
    private static final int FETCHED_AT_ONCE = 10_000;

    private final long[] words;
    private long room;

    /** With two outputs to a word, one stranger in a thousand passes. */
    UnspentFilter(long outputs) {
        words = new long[(int) Long.highestOneBit(Math.min(MOST_WORDS, Math.max(FEWEST_WORDS, 2 * outputs)))];
        room = Math.max(2L * words.length, 2 * outputs);
    }

    static UnspentFilter read(Connection connection) {
        UnspentFilter filter = new UnspentFilter(Sessions.sql(connection).fetchCount(UTXO));
        Sql.of("SELECT tx_hash, index FROM utxo")
                .forEach(
                        connection,
                        FETCHED_AT_ONCE,
                        row -> filter.add(SkimmedTx.shortRef(row.getBytes(1), row.getInt(2))));
        return filter;
    }

    void add(long shortRef) {
        words[wordOf(shortRef)] |= bitsOf(shortRef);
        room--;
    }

    boolean mayHaveAny(long[] shortRefs) {
        for (long shortRef : shortRefs) {
            long bits = bitsOf(shortRef);
            if ((words[wordOf(shortRef)] & bits) == bits) {
                return true;
            }
        }
        return false;
    }

    /** Spent outputs never leave it, so in the end it is better read again. */
    boolean isCrowded() {
        return room < 0;
    }

    private int wordOf(long shortRef) {
        return (int) (shortRef >>> Integer.SIZE) & (words.length - 1);
    }

    // A shift takes the low six bits of its distance.
    private static long bitsOf(long shortRef) {
        return (1L << shortRef) | (1L << (shortRef >>> 6)) | (1L << (shortRef >>> 12));
    }
}
