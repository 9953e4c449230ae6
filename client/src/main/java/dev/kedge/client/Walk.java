package dev.kedge.client;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** One pass through a list's pages. */
final class Walk<T extends Row> implements Iterator<Page<T>> {
    /** A list that never stays still for long enough must end in an error. */
    static final int MAX_ROLLBACKS = 1_000;

    private final Query<T> query;
    private @Nullable String cursor;
    private long highestSlot;
    private int rollbacks;
    private boolean ended;

    Walk(Query<T> query, @Nullable String cursor) {
        this.query = query;
        this.cursor = cursor;
        // The slots of the rows before a cursor are unknown, so any rollback may have taken some.
        highestSlot = cursor == null ? Long.MIN_VALUE : Long.MAX_VALUE;
    }

    static <T extends Row> Collected<T> collect(Query<T> query) {
        List<T> rows = new ArrayList<>();
        Walk<T> walk = new Walk<>(query, null);
        while (true) {
            try {
                Page<T> page = walk.next();
                rows.addAll(page.items());
                if (!walk.hasNext()) {
                    return new Collected<>(Collections.unmodifiableList(rows), page.until(), page.complete());
                }
            } catch (RolledBackException rollback) {
                walk.resume(rollback);
                rows.removeIf(row -> row.slot() > rollback.dropAbove());
            }
        }
    }

    Stream<Page<T>> pages() {
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(this, Spliterator.ORDERED), false);
    }

    @Override
    public boolean hasNext() {
        return !ended;
    }

    @Override
    public Page<T> next() {
        while (true) {
            try {
                Page<T> page = query.page(cursor);
                page.items().forEach(row -> highestSlot = Math.max(highestSlot, row.slot()));
                cursor = page.nextCursor();
                ended = cursor == null;
                return page;
            } catch (RolledBackException rollback) {
                if (highestSlot > rollback.dropAbove()) {
                    throw rollback;
                }
                resume(rollback);
            }
        }
    }

    private void resume(RolledBackException rollback) {
        cursor = rollback.resumeCursor()
                .filter(usable -> ++rollbacks <= MAX_ROLLBACKS)
                .orElseThrow(() -> rollback);
        highestSlot = Math.min(highestSlot, rollback.dropAbove());
    }
}
