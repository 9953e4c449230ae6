package dev.kedge.api.paging;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.api.http.Problem;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.schema.Position;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes cursors as base64url, and reads them back only in the context that they were written in.
 *
 * <p>Version 1, in bytes: the version (1), flags (1), the rows to skip (2); for each mark present its slot (6) and hash
 * (16); for the edge its position (8), ordinal (4) and each sort value after its length (1). The last 10 are a Blake2b of
 * the context and all before them. That is a checksum and no signature: a forged cursor can ask no more than a query can.
 */
@SuppressWarnings("EnumOrdinal")
record CursorCodec(String context) {
    static final int MAX_LENGTH = 300;

    private static final int VERSION = 1;
    private static final int CHECKSUM_BYTES = 10;
    private static final int HAS_UNTIL = 1 << 4;
    private static final int HAS_HIGHEST = 1 << 5;
    private static final int HAS_EDGE = 1 << 6;
    private static final int EDGE_AFTER = 1 << 7;
    private static final int NO_VALUE = 0xff;

    String encode(Cursor cursor) {
        Edge edge = cursor.edge();
        int flags = cursor.kind().ordinal()
                | (cursor.mode().ordinal() << 2)
                | (cursor.until() == null ? 0 : HAS_UNTIL)
                | (cursor.highest() == null ? 0 : HAS_HIGHEST)
                | (edge == null ? 0 : HAS_EDGE)
                | (edge != null && edge.after() ? EDGE_AFTER : 0);
        ByteBuffer out = ByteBuffer.allocate(MAX_LENGTH)
                .put((byte) VERSION)
                .put((byte) flags)
                .putShort((short) cursor.skip());
        write(cursor.until(), out);
        write(cursor.highest(), out);
        if (edge != null) {
            out.putLong(edge.key().position()).putInt(edge.key().ordinal());
            edge.values()
                    .forEach(value -> out.put((byte) (value == null ? NO_VALUE : value.length))
                            .put(value == null ? new byte[0] : value));
        }
        out.put(checksum(out.array(), out.position()));
        return text(Arrays.copyOf(out.array(), out.position()));
    }

    /** Takes the number of sort values that the context's order has. */
    Cursor decode(String text, int sortValues) {
        byte[] bytes = bytes(text);
        int length = bytes.length - CHECKSUM_BYTES;
        if (bytes[0] != VERSION) {
            throw invalid("is damaged, or from a later version of Kedge");
        }
        if (!Arrays.equals(checksum(bytes, length), Arrays.copyOfRange(bytes, length, bytes.length))) {
            throw invalid("was changed, or belongs to another list, filter, range, sort, network or starting point");
        }
        try {
            return read(ByteBuffer.wrap(bytes, 1, length - 1), sortValues);
        } catch (BufferUnderflowException e) {
            throw forged();
        }
    }

    static Problem invalid(String why) {
        return new Problem(
                Problem.Code.INVALID_CURSOR,
                "`cursor` " + why
                        + ". Send it unchanged, with the filters, range and sort of the page that it came from; or leave it out to start again.");
    }

    static Problem forged() {
        return invalid("was not written by Kedge");
    }

    private static Cursor read(ByteBuffer in, int sortValues) {
        int flags = in.get() & 0xff;
        int skip = in.getShort() & 0xffff;
        Mark until = (flags & HAS_UNTIL) == 0 ? null : mark(in);
        Mark highest = (flags & HAS_HIGHEST) == 0 ? null : mark(in);
        Edge edge = (flags & HAS_EDGE) == 0 ? null : edge(in, sortValues, (flags & EDGE_AFTER) != 0);
        int kind = flags & 3;
        int mode = (flags >> 2) & 3;
        if (in.hasRemaining()
                || skip > PagingParams.MAX_OFFSET_ROWS
                || kind >= Cursor.Kind.values().length
                || mode >= Cursor.Until.values().length) {
            throw forged();
        }
        return new Cursor(Cursor.Kind.values()[kind], Cursor.Until.values()[mode], until, highest, edge, skip);
    }

    private static void write(@Nullable Mark mark, ByteBuffer out) {
        if (mark != null) {
            out.putShort((short) (mark.slot() >> Integer.SIZE))
                    .putInt((int) mark.slot())
                    .put(mark.hashStart());
        }
    }

    private static Mark mark(ByteBuffer in) {
        return new Mark(
                checked(((long) in.getShort() << Integer.SIZE) | Integer.toUnsignedLong(in.getInt())),
                take(in, Mark.HASH_BYTES));
    }

    private static Edge edge(ByteBuffer in, int sortValues, boolean after) {
        RowKey key = new RowKey(in.getLong(), in.getInt() & Integer.MAX_VALUE);
        checked(key.slot());
        List<byte @Nullable []> values = new ArrayList<>();
        while (values.size() < sortValues) {
            int length = in.get() & 0xff;
            values.add(length == NO_VALUE ? null : take(in, length));
        }
        return new Edge(key, values, after);
    }

    private static long checked(long slot) {
        if (slot < Point.GENESIS_SLOT || slot > Position.MAX_SLOT) {
            throw forged();
        }
        return slot;
    }

    private static byte[] take(ByteBuffer in, int length) {
        byte[] bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }

    private static byte[] bytes(String text) {
        if (text.length() <= MAX_LENGTH) {
            try {
                byte[] bytes = Base64.getUrlDecoder().decode(text);
                // The decoder ignores the last character's spare bits, so a change there would pass.
                if (bytes.length > CHECKSUM_BYTES && text(bytes).equals(text)) {
                    return bytes;
                }
            } catch (IllegalArgumentException notBase64) {
                // Refused below.
            }
        }
        throw invalid("is not a cursor, or was cut or changed");
    }

    private static String text(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    private byte[] checksum(byte[] bytes, int length) {
        return Blake2b.of(CHECKSUM_BYTES)
                .add(context.getBytes(UTF_8))
                .add(0)
                .add(new Span(bytes, 0, length))
                .finish();
    }
}
