package dev.kedge.store.packed;

import dev.kedge.cardano.cbor.Hex;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.RowKey;
import java.math.BigInteger;
import java.util.Arrays;

/** Reads the {@link Fields} of an entry, in their order. */
public final class FieldReader {
    private final byte[] entry;
    private int at;

    public FieldReader(byte[] entry) {
        this(entry, 0);
    }

    /** Starts after this many bytes, such as those of a known prefix. */
    public FieldReader(byte[] entry, int start) {
        this.entry = entry;
        at = start;
    }

    public long number() {
        int first = Byte.toUnsignedInt(entry[at++]);
        if (first == Fields.HUGE_NEGATIVE || first >= Fields.HUGE) {
            throw new IllegalStateException("A packed field is no number of 64 bits: " + Hex.of(entry));
        }
        if (first < Fields.ONE_BYTE) {
            return more(-1, Fields.NEGATIVE - first);
        }
        if (first < Fields.TWO_BYTES) {
            return more(first - Fields.ONE_BYTE, 0);
        }
        if (first < Fields.THREE_BYTES) {
            return more(first - Fields.TWO_BYTES, 1);
        }
        if (first < Fields.FOUR_BYTES) {
            return more(first - Fields.THREE_BYTES, 2);
        }
        return first < Fields.LONGER
                ? more(first - Fields.FOUR_BYTES, 3)
                : more(0, first - Fields.LONGER + Integer.BYTES);
    }

    public int integer() {
        return Math.toIntExact(number());
    }

    /** Reads a number of any size. */
    public BigInteger quantity() {
        if (!isHuge()) {
            return BigInteger.valueOf(number());
        }
        at++;
        int length = Math.abs(integer());
        at += length;
        return new BigInteger(entry, at - length, length);
    }

    public long position() {
        return Position.of(number(), integer());
    }

    public RowKey place() {
        return new RowKey(position(), integer());
    }

    public byte[] bytes() {
        int from = at + 1;
        skip(1);
        byte[] bytes = new byte[at - 1 - from];
        int size = 0;
        while (from < at - 1) {
            byte next = entry[from++];
            bytes[size++] = next == Fields.ESCAPE ? (byte) (entry[from++] - 1) : next;
        }
        return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
    }

    public FieldReader skip(int fields) {
        for (int left = fields; left > 0; left--) {
            if (entry[at] == (byte) Fields.BYTES) {
                while (entry[at] != Fields.END_OF_BYTES) {
                    at++;
                }
                at++;
            } else if (isHuge()) {
                quantity();
            } else {
                number();
            }
        }
        return this;
    }

    public boolean atEnd() {
        return at == entry.length;
    }

    /** How many of the entry's bytes have been read. */
    public int offset() {
        return at;
    }

    private boolean isHuge() {
        return entry[at] == Fields.HUGE_NEGATIVE || entry[at] == (byte) Fields.HUGE;
    }

    private long more(long start, int count) {
        long number = start;
        for (int left = count; left > 0; left--) {
            number = (number << Byte.SIZE) | Byte.toUnsignedInt(entry[at++]);
        }
        return number;
    }
}
