package dev.kedge.store.packed;

import com.carrotsearch.hppc.ByteArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** Gathers entries and sorts them. They lie in one array, since a batch's million small ones would burden the collector and miss the processor's caches. */
final class EntrySorter {
    /** While they are sorted, each entry is a number: a few of its bytes, above its place in the order of arrival. */
    private static final int PLACE_BITS = 24;

    private static final int PLACE_MASK = (1 << PLACE_BITS) - 1;
    private static final int BYTES_AT_ONCE = 4;
    private static final int LENGTH_BITS = 3;
    private static final int DIGIT_BITS = 12;
    private static final int DIGIT_MASK = (1 << DIGIT_BITS) - 1;
    private static final int WORTH_A_RADIX_SORT = 4_096;

    private final ByteArrayList bytes = new ByteArrayList();
    private final IntArrayList starts = IntArrayList.from(0);

    void add(byte[] entry) {
        if (size() == PLACE_MASK) {
            throw new IllegalStateException("Over " + PLACE_MASK + " entries are to be sorted at once");
        }
        bytes.add(entry, 0, entry.length);
        starts.add(bytes.size());
    }

    int size() {
        return starts.size() - 1;
    }

    /** Passes them in their order, and leaves it empty. */
    void drainTo(Consumer<byte[]> action) {
        long[] order = LongStream.range(0, size()).toArray();
        sort(order, 0, order.length, 0);
        for (long each : order) {
            int place = (int) each & PLACE_MASK;
            action.accept(Arrays.copyOfRange(bytes.buffer, starts.buffer[place], starts.buffer[place + 1]));
        }
        bytes.release();
        starts.release();
        starts.add(0);
    }

    /** Sorts entries that share so many first bytes: by the next few, and then those that are still alike by the ones after. */
    private void sort(long[] order, int from, int to, int shared) {
        for (int at = from; at < to; at++) {
            int place = (int) order[at] & PLACE_MASK;
            order[at] = (nextBytes(place, shared) << PLACE_BITS) | place;
        }
        if (shared == 0 && to - from >= WORTH_A_RADIX_SORT) {
            radixSort(order);
        } else {
            Arrays.sort(order, from, to);
        }
        for (int first = from, next; first < to; first = next) {
            long alike = order[first] >>> PLACE_BITS;
            next = first + 1;
            while (next < to && order[next] >>> PLACE_BITS == alike) {
                next++;
            }
            if (next - first > 1 && alike % (1 << LENGTH_BITS) == BYTES_AT_ONCE) {
                sort(order, first, next, shared + BYTES_AT_ONCE);
            }
        }
    }

    /** The next bytes, filled up with zeros, and then how many of them the entry has. So one that ends comes before one that goes on. */
    private long nextBytes(int place, int shared) {
        int start = starts.buffer[place] + shared;
        int length = Math.min(BYTES_AT_ONCE, starts.buffer[place + 1] - start);
        long next = 0;
        for (int at = 0; at < BYTES_AT_ONCE; at++) {
            next = (next << Byte.SIZE) | (at < length ? Byte.toUnsignedInt(bytes.buffer[start + at]) : 0);
        }
        return (next << LENGTH_BITS) | length;
    }

    /** The places are in order already, so it needs only the digits above them. */
    private static void radixSort(long[] order) {
        long[] spare = new long[order.length];
        for (int shift = PLACE_BITS;
                shift < PLACE_BITS + LENGTH_BITS + BYTES_AT_ONCE * Byte.SIZE;
                shift += DIGIT_BITS) {
            int[] firsts = new int[DIGIT_MASK + 2];
            for (long each : order) {
                firsts[((int) (each >>> shift) & DIGIT_MASK) + 1]++;
            }
            for (int digit = 0; digit < DIGIT_MASK; digit++) {
                firsts[digit + 1] += firsts[digit];
            }
            for (long each : order) {
                spare[firsts[(int) (each >>> shift) & DIGIT_MASK]++] = each;
            }
            System.arraycopy(spare, 0, order, 0, order.length);
        }
    }
}
