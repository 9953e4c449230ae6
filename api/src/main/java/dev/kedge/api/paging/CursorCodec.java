package dev.kedge.api.paging;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.api.http.Problem;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.schema.Position;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes cursors as base64url, and reads them back only in the context that they were written in.
 *
 * <p>Version 1 is the version byte, then a CBOR sequence: flags; slot and hash of each mark present; the edge's slot,
 * index, ordinal and sort values; the rows to skip. The last 10 bytes are a Blake2b of the context and all before them.
 * It is a checksum and no signature: a forged cursor can ask for no more than a query could.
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

    String encode(Cursor cursor) {
        Edge edge = cursor.edge();
        CborWriter out = new CborWriter()
                .number(VERSION)
                .number(cursor.kind().ordinal()
                        | (cursor.mode().ordinal() << 2)
                        | (cursor.until() == null ? 0 : HAS_UNTIL)
                        | (cursor.highest() == null ? 0 : HAS_HIGHEST)
                        | (edge == null ? 0 : HAS_EDGE)
                        | (edge != null && edge.after() ? EDGE_AFTER : 0));
        write(cursor.until(), out);
        write(cursor.highest(), out);
        if (edge != null) {
            // One is added to the slot for genesis, and to the ordinal so that "end of the transaction" is a short 0.
            RowKey key = edge.key();
            out.number(key.slot() + 1)
                    .number(Position.index(key.position()))
                    .number((key.ordinal() + 1) & Integer.MAX_VALUE);
            for (byte[] value : edge.values()) {
                if (value == null) {
                    out.nil();
                } else {
                    out.bytes(value);
                }
            }
        }
        byte[] payload = out.number(cursor.skip()).toBytes();
        return text(
                new CborWriter().raw(payload).raw(checksum(Span.of(payload))).toBytes());
    }

    /** @param sortValues how many the context's order has */
    Cursor decode(String text, int sortValues) {
        byte[] bytes = bytes(text);
        if (bytes[0] != VERSION) {
            throw invalid("is damaged, or from a later version of Kedge");
        }
        Span payload = new Span(bytes, 0, bytes.length - CHECKSUM_BYTES);
        if (!Arrays.equals(checksum(payload), Arrays.copyOfRange(bytes, payload.end(), bytes.length))) {
            throw invalid("was changed, or belongs to another list, filter, range, sort, network or starting point");
        }
        try {
            return read(new Span(bytes, 1, payload.end()).reader(), sortValues);
        } catch (CborException e) {
            throw invalid("was not written by Kedge");
        }
    }

    static Problem invalid(String why) {
        return new Problem(
                Problem.Code.INVALID_CURSOR,
                "`cursor` " + why
                        + ". Send it unchanged, with the filters, range and sort of the page that it came from; or leave it out to start again.");
    }

    private static Cursor read(CborReader in, int sortValues) {
        int flags = upTo(0xff, in);
        Mark until = (flags & HAS_UNTIL) == 0 ? null : mark(in);
        Mark highest = (flags & HAS_HIGHEST) == 0 ? null : mark(in);
        Edge edge = null;
        if ((flags & HAS_EDGE) != 0) {
            long position = Position.of(slot(in), upTo(Position.MAX_INDEX, in));
            RowKey key = new RowKey(position, (in.smallNumber() - 1) & Integer.MAX_VALUE);
            List<byte @Nullable []> values = new ArrayList<>();
            while (values.size() < sortValues) {
                values.add(in.takeNull() ? null : in.bytes());
            }
            edge = new Edge(key, values, (flags & EDGE_AFTER) != 0);
        }
        int skip = upTo(PagingParams.MAX_OFFSET_ROWS, in);
        if (!in.atEnd() || (flags & 3) == 3 || ((flags >> 2) & 3) == 3) {
            throw in.error("not a cursor");
        }
        return new Cursor(
                Cursor.Kind.values()[flags & 3], Cursor.Until.values()[(flags >> 2) & 3], until, highest, edge, skip);
    }

    private static void write(@Nullable Mark mark, CborWriter out) {
        if (mark != null) {
            out.number(mark.slot() + 1).bytes(mark.hashStart());
        }
    }

    private static Mark mark(CborReader in) {
        return new Mark(slot(in), in.bytes(Mark.HASH_BYTES));
    }

    private static long slot(CborReader in) {
        long slot = in.number() - 1;
        if (slot > Position.MAX_SLOT) {
            throw in.error("not a slot");
        }
        return slot;
    }

    private static int upTo(int most, CborReader in) {
        int value = in.smallNumber();
        if (value > most) {
            throw in.error("out of range");
        }
        return value;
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

    private byte[] checksum(Span payload) {
        return Blake2b.of(CHECKSUM_BYTES)
                .add(context.getBytes(UTF_8))
                .add(0)
                .add(payload)
                .finish();
    }
}
