package dev.kedge.store.history;

import static dev.kedge.store.jooq.Tables.HISTORY_RUN;

import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.sql.CopyRows;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;

/** History entries in chain order, which it turns into runs or into a draft. A key can be given more than once for one transaction. */
final class HistoryEntries {
    private static final int PLACE_BITS = 24;
    private static final int PLACE_MASK = (1 << PLACE_BITS) - 1;

    static final int MOST = 1 << PLACE_BITS;

    /** What an entry takes of the heap, with the room for sorting. */
    static final int HEAP_BYTES_EACH = 28;

    /** Each key's id above its entry's place, so that sorting them groups the keys and keeps chain order. */
    private long[] keyed;

    private long[] positions;
    private int[] relations;
    private int size;

    HistoryEntries(int expected) {
        keyed = new long[expected];
        positions = new long[expected];
        relations = new int[expected];
    }

    int size() {
        return size;
    }

    void add(long keyId, long position, int bits) {
        if (keyId == KeyIds.NONE || bits == 0) {
            return;
        }
        if (size == keyed.length) {
            grow();
        }
        keyed[size] = (keyId << PLACE_BITS) | size;
        positions[size] = position;
        relations[size++] = bits;
    }

    /** For each transaction its position, then each entry's key and bits, then a key of 0. */
    byte[] toDraft() {
        ByteBuffer draft = ByteBuffer.allocate(size * (3 * Long.BYTES + Integer.BYTES));
        for (int at = 0; at < size; ) {
            long position = positions[at];
            draft.putLong(position);
            for (; at < size && positions[at] == position; at++) {
                draft.putLong(keyed[at] >>> PLACE_BITS).putInt(relations[at]);
            }
            draft.putLong(KeyIds.NONE);
        }
        return Arrays.copyOf(draft.array(), draft.position());
    }

    void addDraft(byte[] bytes) {
        for (ByteBuffer draft = ByteBuffer.wrap(bytes); draft.hasRemaining(); ) {
            long position = draft.getLong();
            for (long key = draft.getLong(); key != KeyIds.NONE; key = draft.getLong()) {
                add(key, position, draft.getInt());
            }
        }
    }

    /** Rows of history_run, in the order of their keys. Each part is made when it is reached. No entry can be added afterwards. */
    Iterator<CopyRows> toRuns(int entriesToAPart) {
        Arrays.parallelSort(keyed, 0, size);
        return new Iterator<>() {
            private int next;

            @Override
            public boolean hasNext() {
                return next < size;
            }

            @Override
            public CopyRows next() {
                CopyRows rows = new CopyRows(HISTORY_RUN);
                for (int first = next; next < size && next - first < entriesToAPart; ) {
                    next = writeRun(next, rows);
                }
                return rows;
            }
        };
    }

    /** Returns where the next run starts. */
    private int writeRun(int first, CopyRows rows) {
        long key = keyed[first] >>> PLACE_BITS;
        long[] run = new long[HistoryRun.MAX_ENTRIES];
        int[] bits = new int[HistoryRun.MAX_ENTRIES];
        int length = 0;
        int at = first;
        for (long reach = Long.MAX_VALUE; at < size && keyed[at] >>> PLACE_BITS == key; at++) {
            int place = (int) keyed[at] & PLACE_MASK;
            long position = positions[place];
            if (length == 0 || run[length - 1] != position) {
                if (length == HistoryRun.MAX_ENTRIES || position > reach) {
                    break;
                }
                reach = Math.min(reach, HistoryRun.reach(position));
                run[length++] = position;
            }
            bits[length - 1] |= relations[place];
        }
        long last = run[length - 1];
        long[] entries = new long[length];
        Arrays.setAll(entries, i -> HistoryRun.entry(last, run[i], bits[i]));
        rows.row().bigint(key).bigint(last).bigints(entries);
        return at;
    }

    private void grow() {
        if (size == MOST) {
            throw new IllegalStateException("A batch has over " + MOST + " history entries");
        }
        int capacity = Math.min(MOST, 2 * size + 16);
        keyed = Arrays.copyOf(keyed, capacity);
        positions = Arrays.copyOf(positions, capacity);
        relations = Arrays.copyOf(relations, capacity);
    }
}
