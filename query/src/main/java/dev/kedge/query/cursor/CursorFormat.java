package dev.kedge.query.cursor;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.scan.RowKey;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a cursor, in order: the version (1), the start of the genesis hash, flags (1), the rows to skip (2), the
 * confirmations; for each point present its slot and hash (16); for the edge its position, ordinal (4) and each sort value
 * after its length (1); the lineage's height (4) and tags (8); the overlay; and a checksum. The versions differ in which of these they have and
 * how wide, because a cursor in chain order must fit 100 characters. Callers store cursors, so a version never changes.
 */
@SuppressWarnings("EnumOrdinal")
record CursorFormat(
        int version,
        int genesisBytes,
        int confirmationsBytes,
        int slotBytes,
        int positionBytes,
        Ancestry ancestry,
        int overlayBytes,
        int checksumBytes) {
    private static final CursorFormat V1 = new CursorFormat(1, 0, 0, 6, 8, Ancestry.NONE, 0, 10);
    private static final CursorFormat V2 = new CursorFormat(2, 0, 0, 5, 7, Ancestry.TAGS, 0, 6);
    private static final CursorFormat V3 = new CursorFormat(3, 0, 0, 5, 7, Ancestry.HEIGHT, 0, 4);
    private static final CursorFormat V4 = new CursorFormat(4, 2, 4, 6, 8, Ancestry.NONE, 0, 4);
    private static final CursorFormat V5 = new CursorFormat(5, 2, 2, 4, 7, Ancestry.TAGS, 0, 4);
    private static final CursorFormat V6 = new CursorFormat(6, 0, 2, 4, 7, Ancestry.HEIGHT, 0, 4);
    private static final CursorFormat V7 = new CursorFormat(7, 0, 4, 5, 7, Ancestry.HEIGHT, 5, 4);
    private static final List<CursorFormat> ALL = List.of(V1, V2, V3, V4, V5, V6, V7);

    /** How much of a {@link Lineage} a version has. */
    enum Ancestry {
        NONE,
        HEIGHT,
        TAGS
    }

    /** A cursor is written in the first of these that can hold it. If none can, it is written as V4, without its lineage. */
    private static final List<CursorFormat> WITH_LINEAGE = List.of(V5, V6, V2, V3, V7);

    private static final int HAS_UNTIL = 1 << 4;
    private static final int HAS_HIGHEST = 1 << 5;
    private static final int HAS_EDGE = 1 << 6;
    private static final int EDGE_AFTER = 1 << 7;
    private static final int NO_VALUE = 0xff;

    static Optional<CursorFormat> ofVersion(int version) {
        return ALL.stream().filter(format -> format.version == version).findFirst();
    }

    static CursorFormat toWrite(Cursor cursor) {
        return WITH_LINEAGE.stream()
                .filter(format -> format.holds(cursor))
                .findFirst()
                .orElse(V4);
    }

    static Stream<CursorFormat> thatNameAGenesis() {
        return ALL.stream().filter(CursorFormat::namesAGenesis);
    }

    boolean namesAGenesis() {
        return genesisBytes > 0;
    }

    /** Copies a whole cursor, and puts this version and this genesis at its start. */
    byte[] withStart(byte[] cursor, Hash genesis) {
        return ByteBuffer.wrap(cursor.clone())
                .put((byte) version)
                .put(genesis.bytes(), 0, genesisBytes)
                .array();
    }

    /** Takes a whole cursor. The answer is false if this version names no genesis. */
    boolean namesAnotherGenesis(byte[] cursor, Hash genesis) {
        return !Arrays.equals(cursor, 1, 1 + genesisBytes, genesis.bytes(), 0, genesisBytes);
    }

    /** Writes all but the checksum. */
    void write(Cursor cursor, Hash genesis, ByteBuffer out) {
        Edge edge = cursor.edge();
        int flags = cursor.kind().ordinal()
                | (cursor.mode().ordinal() << 2)
                | (cursor.until() == null ? 0 : HAS_UNTIL)
                | (cursor.highest() == null ? 0 : HAS_HIGHEST)
                | (edge == null ? 0 : HAS_EDGE)
                | (edge != null && edge.after() ? EDGE_AFTER : 0);
        out.put((byte) version)
                .put(genesis.bytes(), 0, genesisBytes)
                .put((byte) flags)
                .putShort((short) cursor.skip());
        putNumber(out, cursor.confirmations(), confirmationsBytes);
        write(cursor.until(), out);
        write(cursor.highest(), out);
        if (edge != null) {
            putNumber(out, edge.key().position(), positionBytes)
                    .putInt(edge.key().ordinal());
            edge.values()
                    .forEach(value -> out.put((byte) (value == null ? NO_VALUE : value.length))
                            .put(value == null ? new byte[0] : value));
        }
        if (ancestry != Ancestry.NONE) {
            Lineage lineage = requireNonNull(cursor.lineage());
            out.putInt((int) lineage.height());
            if (ancestry == Ancestry.TAGS) {
                out.putInt(lineage.near()).putInt(lineage.far());
            }
        }
        putNumber(out, cursor.overlay(), overlayBytes);
    }

    /** Reads the bytes between the version and the checksum. */
    Cursor read(ByteBuffer in, int sortValues) {
        try {
            take(in, genesisBytes);
            int flags = in.get() & 0xff;
            int skip = in.getShort() & 0xffff;
            int confirmations = confirmationsBytes == 0 ? 0 : (int) number(in, confirmationsBytes);
            ShortPoint until = (flags & HAS_UNTIL) == 0 ? null : point(in);
            ShortPoint highest = (flags & HAS_HIGHEST) == 0 ? null : point(in);
            Edge edge = (flags & HAS_EDGE) == 0 ? null : edge(in, sortValues, (flags & EDGE_AFTER) != 0);
            Lineage lineage = switch (ancestry) {
                case NONE -> null;
                case TAGS -> new Lineage(in.getInt(), in.getInt(), in.getInt());
                case HEIGHT -> Lineage.heightAlone(in.getInt());
            };
            long overlay = overlayBytes == 0 ? 0 : number(in, overlayBytes);
            int kind = flags & 3;
            int mode = (flags >> 2) & 3;
            if (in.hasRemaining()
                    || skip > PagingParams.MAX_OFFSET_ROWS
                    || confirmations < 0
                    || kind >= Cursor.Kind.values().length
                    || mode >= Cursor.Until.values().length) {
                throw CursorCodec.forged();
            }
            return new Cursor(
                    Cursor.Kind.values()[kind],
                    Cursor.Until.values()[mode],
                    until,
                    lineage,
                    highest,
                    edge,
                    skip,
                    confirmations,
                    overlay);
        } catch (BufferUnderflowException e) {
            throw CursorCodec.forged();
        }
    }

    /** Only the slot of {@code until} is checked, because the slot of {@code highest} is never later. */
    private boolean holds(Cursor cursor) {
        Lineage lineage = cursor.lineage();
        ShortPoint until = cursor.until();
        Edge edge = cursor.edge();
        return lineage != null
                && until != null
                && ancestry == (lineage.hasTags() ? Ancestry.TAGS : Ancestry.HEIGHT)
                && fits(lineage.height(), Integer.BYTES)
                && fits(cursor.confirmations(), confirmationsBytes)
                && fits(cursor.overlay(), overlayBytes)
                && (overlayBytes == 0 || cursor.overlay() != 0)
                && fits(until.slot(), slotBytes)
                && (edge == null || fits(edge.key().position(), positionBytes));
    }

    private static boolean fits(long value, int width) {
        return value == 0 || BigInteger.valueOf(value).bitLength() < width * Byte.SIZE;
    }

    private void write(@Nullable ShortPoint point, ByteBuffer out) {
        if (point != null) {
            putNumber(out, point.slot(), slotBytes).put(point.hashStart());
        }
    }

    private ShortPoint point(ByteBuffer in) {
        return new ShortPoint(checkedSlot(number(in, slotBytes)), take(in, ShortPoint.HASH_BYTES));
    }

    private Edge edge(ByteBuffer in, int sortValues, boolean after) {
        RowKey key = new RowKey(number(in, positionBytes), in.getInt() & Integer.MAX_VALUE);
        checkedSlot(key.slot());
        List<byte @Nullable []> values = new ArrayList<>();
        while (values.size() < sortValues) {
            int length = in.get() & 0xff;
            values.add(length == NO_VALUE ? null : take(in, length));
        }
        return new Edge(key, values, after);
    }

    private static long checkedSlot(long slot) {
        if (slot < Point.GENESIS_SLOT || slot > Position.MAX_SLOT) {
            throw CursorCodec.forged();
        }
        return slot;
    }

    /** Writes a signed number, with the high byte first. */
    private static ByteBuffer putNumber(ByteBuffer out, long value, int width) {
        return out.put(ByteBuffer.allocate(Long.BYTES).putLong(value).array(), Long.BYTES - width, width);
    }

    private static long number(ByteBuffer in, int width) {
        return new BigInteger(take(in, width)).longValue();
    }

    private static byte[] take(ByteBuffer in, int length) {
        byte[] bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }
}
