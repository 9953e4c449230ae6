package dev.kedge.cardano.cbor;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** A cursor over CBOR that accepts every encoding of a value, builds no tree and never recurses. */
public final class CborReader {
    private static final int BREAK = 0xff;
    private static final int NULL = 0xf6;
    private static final int TRUE = 0xf5;
    private static final int FALSE = 0xf4;
    private static final int INDEFINITE = 31;
    private static final long UNTIL_BREAK = -1;
    private static final int EMBEDDED_TAG = 24;

    private final byte[] source;
    private final int end;
    private int at;

    public CborReader(byte[] source) {
        this(source, 0, source.length);
    }

    CborReader(byte[] source, int start, int end) {
        this.source = source;
        this.at = start;
        this.end = end;
    }

    /** The items of one array, or the entries of one map, whether its length is definite or not. */
    public final class Items {
        private long left;

        private Items(long count) {
            left = count;
        }

        /** Whether another item (for a map: a key and its value) follows. The caller must then read it. */
        public boolean next() {
            if (left == UNTIL_BREAK) {
                if (peekByte() != BREAK) {
                    return true;
                }
                at++;
                left = 0;
            }
            if (left == 0) {
                return false;
            }
            left--;
            return true;
        }

        /** Moves to an item that must be there. */
        public CborReader item() {
            if (!next()) {
                throw error("an array has too few items");
            }
            return CborReader.this;
        }

        /** Passes over this many items of an array. */
        public Items skip(int count) {
            for (int i = 0; i < count; i++) {
                item().skip();
            }
            return this;
        }

        /** Passes over the rest of an array. */
        public void finish() {
            while (next()) {
                CborReader.this.skip();
            }
        }
    }

    public int position() {
        return at;
    }

    public boolean atEnd() {
        return at == end;
    }

    public Span spanFrom(int start) {
        return new Span(source, start, at);
    }

    public Major peek() {
        return Major.of(peekByte());
    }

    /** Enters an array. The tag that marks a set (258) may stand before it. */
    public Items array() {
        if (peek() == Major.TAG) {
            tag();
        }
        return new Items(length(Major.ARRAY));
    }

    public Items map() {
        return new Items(length(Major.MAP));
    }

    /** Enters a map with numbered fields, and moves to the value of this one. False if it has none. */
    public boolean toField(long key) {
        for (Items fields = map(); fields.next(); skip()) {
            if (number() == key) {
                return true;
            }
        }
        return false;
    }

    public <T> List<T> list(Function<CborReader, T> readItem) {
        List<T> list = new ArrayList<>();
        for (Items items = array(); items.next(); ) {
            list.add(readItem.apply(this));
        }
        return list;
    }

    public long tag() {
        return argument(initial(Major.TAG));
    }

    /** An unsigned integer below 2^63. */
    public long number() {
        long value = argument(initial(Major.UNSIGNED));
        if (value < 0) {
            throw error("a number is too large");
        }
        return value;
    }

    /** An unsigned integer below 2^31. */
    public int smallNumber() {
        long value = number();
        if (value > Integer.MAX_VALUE) {
            throw error("a number is too large");
        }
        return (int) value;
    }

    /** An unsigned integer up to 2^64-1. */
    public BigInteger unsigned() {
        return unsigned(argument(initial(Major.UNSIGNED)));
    }

    /** Any integer, bignums included. */
    public BigInteger integer() {
        if (peek() == Major.NEGATIVE) {
            return unsigned(argument(initial(Major.NEGATIVE))).not();
        }
        if (peek() != Major.TAG) {
            return unsigned();
        }
        long tag = tag();
        if (tag != 2 && tag != 3) {
            throw error("expected an integer");
        }
        BigInteger magnitude = new BigInteger(1, bytes());
        return tag == 2 ? magnitude : magnitude.not();
    }

    public boolean bool() {
        int initial = peekByte();
        if (initial != TRUE && initial != FALSE) {
            throw error("expected a boolean");
        }
        at++;
        return initial == TRUE;
    }

    /** Consumes a null if one is next. */
    public boolean takeNull() {
        boolean isNull = peekByte() == NULL;
        at += isNull ? 1 : 0;
        return isNull;
    }

    public byte[] bytes() {
        return content(Major.BYTES).copy();
    }

    public byte[] bytes(int size) {
        byte[] bytes = bytes();
        if (bytes.length != size) {
            throw error("expected " + size + " bytes, found " + bytes.length);
        }
        return bytes;
    }

    /** What a byte string holds, copied only if it was written in chunks. */
    public Span byteContent() {
        return content(Major.BYTES);
    }

    /** A text string's bytes, which nothing guarantees to be UTF-8. */
    public byte[] textBytes() {
        return content(Major.TEXT).copy();
    }

    /** CBOR wrapped in a byte string (tag 24). */
    public Span embedded() {
        if (tag() != EMBEDDED_TAG) {
            throw error("expected embedded CBOR");
        }
        return byteContent();
    }

    /** Passes over the next item and returns its bytes. */
    public Span span() {
        int start = at;
        skip();
        return spanFrom(start);
    }

    /** Passes over the next item, however deep. Only open indefinite containers need a stack. */
    public void skip() {
        long owed = 1;
        long[] outer = {};
        int depth = 0;
        while (owed > 0 || depth > 0) {
            int initial = peekByte();
            at++;
            if (initial == BREAK) {
                if (owed > 0) {
                    throw error("a break where an item must be");
                }
                owed = outer[--depth];
                continue;
            }
            owed = Math.max(0, owed - 1);
            Major major = Major.of(initial);
            if ((initial & INDEFINITE) == INDEFINITE && hasLength(major)) {
                if (depth == outer.length) {
                    outer = Arrays.copyOf(outer, Math.max(8, depth * 2));
                }
                outer[depth++] = owed;
                owed = 0;
                continue;
            }
            long argument = argument(initial);
            switch (major) {
                case BYTES, TEXT -> at += fitting(argument);
                case ARRAY -> owed += fitting(argument);
                case MAP -> owed += 2L * fitting(argument);
                case TAG -> owed++;
                default -> {}
            }
        }
    }

    public CborException error(String what) {
        return new CborException(what + " at byte " + at);
    }

    private static boolean hasLength(Major major) {
        return major == Major.BYTES || major == Major.TEXT || major == Major.ARRAY || major == Major.MAP;
    }

    private static BigInteger unsigned(long bits) {
        return bits >= 0
                ? BigInteger.valueOf(bits)
                : BigInteger.valueOf(bits & Long.MAX_VALUE).setBit(63);
    }

    private Span content(Major major) {
        long length = length(major);
        if (length != UNTIL_BREAK) {
            return take((int) length);
        }
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (Items chunks = new Items(UNTIL_BREAK); chunks.next(); ) {
            Span chunk = take(fitting(argument(initial(major))));
            joined.write(source, chunk.start(), chunk.length());
        }
        return Span.of(joined.toByteArray());
    }

    private Span take(int length) {
        at += length;
        return spanFrom(at - length);
    }

    private long length(Major major) {
        int initial = initial(major);
        return (initial & INDEFINITE) == INDEFINITE ? UNTIL_BREAK : fitting(argument(initial));
    }

    // Every item takes a byte at least, so no honest length exceeds what is left.
    private int fitting(long length) {
        if (length < 0 || length > end - at) {
            throw new CborException.Truncated();
        }
        return (int) length;
    }

    private int initial(Major expected) {
        int initial = peekByte();
        if (Major.of(initial) != expected) {
            throw error(("expected " + expected + ", found " + Major.of(initial)).toLowerCase(Locale.ROOT));
        }
        at++;
        return initial;
    }

    private long argument(int initial) {
        int info = initial & INDEFINITE;
        if (info < 24) {
            return info;
        }
        if (info > 27) {
            throw error("a reserved length code");
        }
        long value = 0;
        for (int size = fitting(1L << (info - 24)); size > 0; size--) {
            value = (value << 8) | (source[at++] & 0xff);
        }
        return value;
    }

    private int peekByte() {
        if (at >= end) {
            throw new CborException.Truncated();
        }
        return source[at] & 0xff;
    }
}
