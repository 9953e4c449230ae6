package dev.kedge.store.packed;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Passes over what an {@link EntryPacker} has packed. An entry takes heap only if it is asked for. */
final class EntryUnpacker {
    private final byte[] packed;
    private int at;
    private byte[] entry = new byte[64];
    private int length;
    private int start;
    private int own;
    private int end;

    EntryUnpacker(byte[] packed) {
        this.packed = packed;
    }

    static List<byte[]> unpack(byte[] packed) {
        List<byte[]> entries = new ArrayList<>(packed.length / 4);
        for (EntryUnpacker each = new EntryUnpacker(packed); each.next(); ) {
            entries.add(each.entry());
        }
        return entries;
    }

    /** Moves to the next entry, if there is one. */
    boolean next() {
        if (at == packed.length) {
            return false;
        }
        int shape = nextLength();
        if (shape != EntryPacker.SAME_SHAPE) {
            readShape(shape);
        }
        if (start + own + end > entry.length) {
            entry = Arrays.copyOf(entry, 2 * (start + own + end));
        }
        if (length - end != start + own) {
            System.arraycopy(entry, length - end, entry, start + own, end);
        }
        System.arraycopy(packed, at, entry, start, own);
        at += own;
        length = start + own + end;
        return true;
    }

    boolean isBefore(byte[] other) {
        return Arrays.compareUnsigned(entry, 0, length, other, 0, other.length) < 0;
    }

    /** The entry's first eight bytes, filled up with zeros. */
    long firstBytes() {
        long first = ByteBuffer.wrap(entry).getLong();
        return length >= Long.BYTES ? first : first & ~(-1L >>> (Byte.SIZE * length));
    }

    byte[] entry() {
        return Arrays.copyOf(entry, length);
    }

    private void readShape(int shape) {
        int lengths = Byte.toUnsignedInt(packed[at++]);
        start = shape - 1;
        own = lengths >>> EntryPacker.SHORT_LENGTH_BITS;
        end = lengths & EntryPacker.LONG_LENGTH;
        own += own == EntryPacker.LONG_LENGTH ? nextLength() : 0;
        end += end == EntryPacker.LONG_LENGTH ? nextLength() : 0;
    }

    private int nextLength() {
        int sum = 0;
        int part;
        do {
            part = Byte.toUnsignedInt(packed[at++]);
            sum += part;
        } while (part == EntryPacker.FULL_BYTE);
        return sum;
    }
}
