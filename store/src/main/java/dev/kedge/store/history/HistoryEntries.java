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

    private static final int DIGIT_BITS = 11;
    private static final int DIGIT_MASK = (1 << DIGIT_BITS) - 1;

    static final int MOST = 1 << PLACE_BITS;

    /** What an entry takes of the heap, with the room for sorting. */
    static final int HEAP_BYTES_EACH = 28;

    /** Each key's id above its entry's place, so that sorting them groups the keys and keeps chain order. */
    private long[] keyed;

    private long[] positions;
    private int[] relations;
    private int size;

    /** The positions and the relation bits of the run that is being made. */
    private final long[] run = new long[HistoryRun.MAX_ENTRIES];

    private final int[] runBits = new int[HistoryRun.MAX_ENTRIES];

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

    /** A draft has for each transaction its position, then each entry as its key's id above its relation bits, and then a 0. */
    byte[] toDraft() {
        ByteBuffer draft = ByteBuffer.allocate(size * 3 * Long.BYTES);
        for (int at = 0; at < size; ) {
            long position = positions[at];
            draft.putLong(position);
            for (; at < size && positions[at] == position; at++) {
                draft.putLong((keyed[at] >>> PLACE_BITS << HistoryRun.RELATION_BITS) | relations[at]);
            }
            draft.putLong(0);
        }
        return Arrays.copyOf(draft.array(), draft.position());
    }

    void addDraft(byte[] bytes) {
        for (ByteBuffer draft = ByteBuffer.wrap(bytes); draft.hasRemaining(); ) {
            long position = draft.getLong();
            for (long entry = draft.getLong(); entry != 0; entry = draft.getLong()) {
                add(entry >>> HistoryRun.RELATION_BITS, position, (int) entry & HistoryRun.ALL_RELATIONS);
            }
        }
    }

    /** Rows of history_run, in the order of their keys. Each part is made when it is reached. No entry can be added afterwards. */
    Iterator<CopyRows> toRuns(int entriesToAPart) {
        sortByKey();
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

    /** The places are in order already, so a stable radix sort needs only the digits of the ids. That is a few passes for millions of entries. */
    private void sortByKey() {
        long highest = Arrays.stream(keyed, 0, size).max().orElse(0);
        long[] sorted = new long[size];
        for (int shift = PLACE_BITS; shift < Long.SIZE && highest >>> shift != 0; shift += DIGIT_BITS) {
            int[] starts = new int[DIGIT_MASK + 2];
            for (int at = 0; at < size; at++) {
                starts[((int) (keyed[at] >>> shift) & DIGIT_MASK) + 1]++;
            }
            for (int digit = 0; digit < DIGIT_MASK; digit++) {
                starts[digit + 1] += starts[digit];
            }
            for (int at = 0; at < size; at++) {
                sorted[starts[(int) (keyed[at] >>> shift) & DIGIT_MASK]++] = keyed[at];
            }
            long[] spare = keyed;
            keyed = sorted;
            sorted = spare;
        }
    }

    /** Returns where the next run starts. */
    private int writeRun(int first, CopyRows rows) {
        long key = keyed[first] >>> PLACE_BITS;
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
                runBits[length] = 0;
                run[length++] = position;
            }
            runBits[length - 1] |= relations[place];
        }
        long last = run[length - 1];
        long[] entries = new long[length];
        Arrays.setAll(entries, i -> HistoryRun.entry(last, run[i], runBits[i]));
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
