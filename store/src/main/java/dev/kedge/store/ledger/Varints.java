package dev.kedge.store.ledger;

import com.carrotsearch.hppc.ByteArrayList;
import com.carrotsearch.hppc.LongArrayList;

/** A run of numbers that each take a byte for every seven of their bits. */
final class Varints {
    private final ByteArrayList bytes = new ByteArrayList();

    /** A negative number takes ten bytes. */
    Varints add(long number) {
        long left = number;
        for (; (left & ~0x7fL) != 0; left >>>= 7) {
            bytes.add((byte) (left | 0x80));
        }
        bytes.add((byte) left);
        return this;
    }

    byte[] toBytes() {
        return bytes.toArray();
    }

    static long[] read(byte[] bytes) {
        LongArrayList numbers = new LongArrayList(bytes.length / 2);
        long number = 0;
        int shift = 0;
        for (byte part : bytes) {
            number |= (part & 0x7fL) << shift;
            shift += 7;
            if (part >= 0) {
                numbers.add(number);
                number = 0;
                shift = 0;
            }
        }
        return numbers.toArray();
    }
}
