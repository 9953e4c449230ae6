package dev.kedge.store.packed;

import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.RowKey;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * Writes an entry of a {@link Tree}, or the start of one. Entries sort by their bytes just as their fields would, one after another, and
 * each field shows where it ends. The first byte of a field tells its kind and its length:
 *
 * <pre>
 * 00       a negative number of over 64 bits   80 to af  a number in two bytes     f5  a number of over 64 bits
 * 01 to 08 a negative number in 8 to 1 more    b0 to cf  in three                  fe  bytes, which end at a 00
 * 10 to 7f a number up to 111                  d0 to ef  in four                   ff  no field: it is after all of them
 *                                              f0 to f4  in 4 to 8 more
 * </pre>
 */
public final class Fields {
    static final int HUGE_NEGATIVE = 0x00;
    static final int NEGATIVE = 0x09;
    static final int ONE_BYTE = 0x10;
    static final int TWO_BYTES = 0x80;
    static final int THREE_BYTES = 0xb0;
    static final int FOUR_BYTES = 0xd0;
    static final int LONGER = 0xf0;
    static final int HUGE = 0xf5;
    static final int BYTES = 0xfe;
    static final int END_OF_BYTES = 0;

    /** Within bytes, a 00 or a 01 is written as this and then one more than itself. */
    static final int ESCAPE = 1;

    private static final int LONGEST_NUMBER = 1 + Long.BYTES;

    private byte[] written = new byte[48];
    private int size;

    private Fields() {}

    public static Fields of(long... numbers) {
        Fields fields = new Fields();
        for (long number : numbers) {
            fields.number(number);
        }
        return fields;
    }

    /** The SQL that writes a column as {@link #position} does. It gives null for genesis, and for a slot that takes over four bytes. */
    public static String positionInSql(String column) {
        return numberInSql("slot_of(" + column + ")") + " || "
                + numberInSql("(" + column + " & " + Position.MAX_INDEX + ")");
    }

    /** The same for {@link #number(long)}, from 0 to what takes four bytes. */
    public static String numberInSql(String number) {
        return """
                CASE WHEN %1$s < 0 THEN NULL WHEN %1$s < %2$d THEN substr(int8send(%3$d + %1$s), 8)
                WHEN %1$s < %4$d THEN substr(int8send(%5$d + %1$s), 7) WHEN %1$s < %6$d THEN substr(int8send(%7$d + %1$s), 6)
                WHEN %1$s < %8$d THEN substr(int8send(%9$d + %1$s), 5) END""".formatted(
                        number,
                        TWO_BYTES - ONE_BYTE,
                        ONE_BYTE,
                        (THREE_BYTES - TWO_BYTES) << 8,
                        TWO_BYTES << 8,
                        (FOUR_BYTES - THREE_BYTES) << 16,
                        THREE_BYTES << 16,
                        (LONGER - FOUR_BYTES) << 24,
                        (long) FOUR_BYTES << 24);
    }

    /** Goes on after fields that are written already. */
    public static Fields after(byte[] start) {
        return new Fields().fields(start);
    }

    public Fields number(long number) {
        makeRoom(LONGEST_NUMBER);
        if (number < 0) {
            int length = Math.max(1, lengthOf(~number));
            written[size++] = (byte) (NEGATIVE - length);
            return lowBytes(number, length);
        }
        if (number < TWO_BYTES - ONE_BYTE) {
            return lowBytes(ONE_BYTE + number, 1);
        }
        if (number < (THREE_BYTES - TWO_BYTES) << 8) {
            return lowBytes((TWO_BYTES << 8) + number, 2);
        }
        if (number < (FOUR_BYTES - THREE_BYTES) << 16) {
            return lowBytes((THREE_BYTES << 16) + number, 3);
        }
        if (number < (LONGER - FOUR_BYTES) << 24) {
            return lowBytes(((long) FOUR_BYTES << 24) + number, 4);
        }
        int length = lengthOf(number);
        written[size++] = (byte) (LONGER + length - Integer.BYTES);
        return lowBytes(number, length);
    }

    public Fields number(BigInteger number) {
        if (number.bitLength() < Long.SIZE) {
            return number(number.longValue());
        }
        byte[] digits = number.toByteArray();
        makeRoom(1);
        written[size++] = (byte) (number.signum() < 0 ? HUGE_NEGATIVE : HUGE);
        return number((long) number.signum() * digits.length).fields(digits);
    }

    /** It takes two fields, the slot and the index, which are shorter than the position as one number. */
    public Fields position(long position) {
        return number(Position.slot(position)).number(Position.index(position));
    }

    /** It takes three fields. */
    public Fields place(RowKey place) {
        return position(place.position()).number(place.ordinal());
    }

    public Fields bytes(byte[] bytes) {
        makeRoom(2 + 2 * bytes.length);
        written[size++] = (byte) BYTES;
        for (byte each : bytes) {
            if (each == END_OF_BYTES || each == ESCAPE) {
                written[size++] = ESCAPE;
                written[size++] = (byte) (each + 1);
            } else {
                written[size++] = each;
            }
        }
        written[size++] = END_OF_BYTES;
        return this;
    }

    /** Adds fields that are written already. */
    public Fields fields(byte[] fields) {
        makeRoom(fields.length);
        System.arraycopy(fields, 0, written, size, fields.length);
        size += fields.length;
        return this;
    }

    public byte[] done() {
        return Arrays.copyOf(written, size);
    }

    private static int lengthOf(long number) {
        return Long.BYTES - Long.numberOfLeadingZeros(number) / Byte.SIZE;
    }

    private Fields lowBytes(long number, int count) {
        for (int shift = Byte.SIZE * (count - 1); shift >= 0; shift -= Byte.SIZE) {
            written[size++] = (byte) (number >>> shift);
        }
        return this;
    }

    private void makeRoom(int more) {
        if (size + more > written.length) {
            written = Arrays.copyOf(written, 2 * (size + more));
        }
    }
}
