package dev.kedge.store.packed;

import com.carrotsearch.hppc.ByteArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Packs sorted entries. Each is stored as what it does not share with the one before: neighbours start alike, and often end alike too.
 *
 * <p>An entry's shape comes first: one more than the length of the shared start, and then a byte with the length of its own part above that
 * of the shared end. A length of 15 or more has its rest after that byte. A 0 stands for the same shape as before. The own part follows.
 */
final class EntryPacker {
    static final int SAME_SHAPE = 0;
    static final int SHORT_LENGTH_BITS = 4;
    static final int LONG_LENGTH = (1 << SHORT_LENGTH_BITS) - 1;

    /** A length is the sum of its bytes, of which all but the last have this value. */
    static final int FULL_BYTE = 0xff;

    private final ByteArrayList packed = new ByteArrayList(Leaf.USUAL_BYTES + Leaf.USUAL_BYTES / 2);
    private byte[] last = {};
    private int lastStart = -1;
    private int lastOwn;
    private int lastEnd;

    static byte[] pack(List<byte[]> entries) {
        EntryPacker packer = new EntryPacker();
        entries.forEach(packer::add);
        return packer.toBytes();
    }

    void add(byte[] entry) {
        int mismatch = Arrays.mismatch(last, entry);
        int start = mismatch < 0 ? entry.length : mismatch;
        int end = 0;
        while (end < last.length
                && start + end < entry.length
                && last[last.length - 1 - end] == entry[entry.length - 1 - end]) {
            end++;
        }
        int own = entry.length - start - end;
        if (start == lastStart && own == lastOwn && end == lastEnd) {
            packed.add((byte) SAME_SHAPE);
        } else {
            addShape(start, own, end);
        }
        packed.add(entry, start, own);
        last = entry;
    }

    int size() {
        return packed.size();
    }

    byte[] toBytes() {
        return packed.toArray();
    }

    private void addShape(int start, int own, int end) {
        addLength(1 + start);
        packed.add((byte) ((Math.min(own, LONG_LENGTH) << SHORT_LENGTH_BITS) | Math.min(end, LONG_LENGTH)));
        if (own >= LONG_LENGTH) {
            addLength(own - LONG_LENGTH);
        }
        if (end >= LONG_LENGTH) {
            addLength(end - LONG_LENGTH);
        }
        lastStart = start;
        lastOwn = own;
        lastEnd = end;
    }

    private void addLength(int length) {
        for (int left = length; left >= 0; left -= FULL_BYTE) {
            packed.add((byte) Math.min(left, FULL_BYTE));
        }
    }
}
