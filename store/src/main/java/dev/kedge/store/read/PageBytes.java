package dev.kedge.store.read;

import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Transaction;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToLongFunction;

/** Counts the chain's bytes in a page, so that one of large rows can be cut short. The row that fills it is its last. */
public final class PageBytes {
    /** The limit is low because the bytes take over ten times as much heap as objects and then as JSON, for each connection of the pool. */
    public static final long LIMIT = Math.min(4L << 20, Runtime.getRuntime().maxMemory() / 256);

    /** On the chain an asset can take three bytes, and in an answer it always has its policy. */
    private static final int ASSET_BYTES = PolicyId.SIZE;

    private long bytes;

    /** The first rows, as many as a page holds. */
    public static <R> List<R> first(List<R> rows, ToLongFunction<R> size) {
        return first(rows.iterator(), size);
    }

    public static <R> List<R> first(Iterator<R> rows, ToLongFunction<R> size) {
        List<R> first = new ArrayList<>();
        for (PageBytes page = new PageBytes(); rows.hasNext() && !page.isFull(); ) {
            R row = rows.next();
            first.add(row);
            page.add(size.applyAsLong(row));
        }
        return first;
    }

    public static long of(Output output) {
        return output.cbor().length() + (long) ASSET_BYTES * output.assets().size();
    }

    public static long of(Transaction tx) {
        long assets = tx.declaredMint().size()
                + tx.outputs().stream()
                        .mapToLong(output -> output.assets().size())
                        .sum();
        return tx.cbor().length + ASSET_BYTES * assets;
    }

    public void add(long more) {
        bytes += more;
    }

    public boolean isFull() {
        return bytes >= LIMIT;
    }
}
