package dev.kedge.api.paging;

import java.util.List;
import java.util.function.ToIntFunction;

/** Counts the chain's bytes in a page, so that one of large rows can be cut short. The row that fills it is its last. */
public final class PageBytes {
    /** As objects and then as JSON they take over ten times as much, for each connection of the pool. */
    public static final long LIMIT = Math.min(4L << 20, Runtime.getRuntime().maxMemory() / 256);

    private long bytes;

    /** The first rows, as many as a page holds. */
    public static <R> List<R> first(List<R> rows, ToIntFunction<R> size) {
        PageBytes page = new PageBytes();
        int count = 0;
        while (count < rows.size() && !page.isFull()) {
            page.add(size.applyAsInt(rows.get(count++)));
        }
        return rows.subList(0, count);
    }

    public void add(long more) {
        bytes += more;
    }

    public boolean isFull() {
        return bytes >= LIMIT;
    }
}
