package dev.kedge.query.cursor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.query.Problem;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;

/**
 * Writes cursors as base64url, and reads them back only in the context that they were written in.
 *
 * <p>A cursor ends with a Blake2b of the context and its {@link CursorFormat bytes}. That is a checksum and no signature: a
 * forged cursor can ask no more than a query can.
 *
 * @param genesis of the index's chain, whose first bytes some versions hold, so that another chain can be told from another query
 */
public record CursorCodec(Hash genesis, String context) {
    public static final int MAX_LENGTH = 300;

    /** Every version has more. */
    private static final int FEWEST_BYTES = 11;

    public String encode(Cursor cursor) {
        CursorFormat format = CursorFormat.toWrite(cursor);
        ByteBuffer out = ByteBuffer.allocate(MAX_LENGTH);
        format.write(cursor, genesis, out);
        out.put(checksum(format, out.array(), out.position()));
        return text(Arrays.copyOf(out.array(), out.position()));
    }

    /** Whether the cursor is from this context, even if its version or genesis was damaged since. It throws if the text is no cursor. */
    public boolean wrote(String text) {
        byte[] bytes = bytes(text);
        return checksumHolds(formatOf(bytes), bytes) || isDamagedAtItsStart(bytes);
    }

    /** Takes the number of sort values that the context's order has. */
    public Cursor decode(String text, int sortValues) {
        byte[] bytes = bytes(text);
        CursorFormat format = formatOf(bytes);
        if (checksumHolds(format, bytes)) {
            return read(format, bytes, sortValues);
        }
        // The caller drops its rows on hearing of another chain, so damage must be ruled out first.
        if (format.namesAnotherGenesis(bytes, genesis)
                && !isDamagedAtItsStart(bytes)
                && isWellFormed(format, bytes, sortValues)) {
            throw ofAnotherChain("it names another genesis than this index's, " + genesis);
        }
        throw invalid("belongs to another query (another list, filter, range, sort or starting point), or was changed"
                + (format.namesAGenesis() ? "" : ". It names no genesis, so it may also be from another chain"));
    }

    public static Problem ofAnotherChain(String evidence) {
        return new Problem(
                Problem.Code.OTHER_CHAIN,
                "`cursor` is from another chain, such as an earlier demo or another network: " + evidence
                        + ". Trying again will not help. Ask a server of that chain; or drop the rows that you have stored, and start again without a cursor or position.");
    }

    public static Problem invalid(String why) {
        return new Problem(
                Problem.Code.INVALID_CURSOR,
                "`cursor` " + why
                        + ". Send it unchanged, with the filters, range and sort of the page that it came from; or drop the rows that you have stored, and leave it out to start again.");
    }

    public static Problem forged() {
        return invalid("was not written by Kedge");
    }

    private boolean checksumHolds(CursorFormat format, byte[] bytes) {
        int length = bytes.length - format.checksumBytes();
        return Arrays.equals(checksum(format, bytes, length), Arrays.copyOfRange(bytes, length, bytes.length));
    }

    /** One character holds bits of both the version and the genesis, so both are put back before the checksum is tried. */
    private boolean isDamagedAtItsStart(byte[] bytes) {
        return CursorFormat.thatNameAGenesis()
                .anyMatch(format -> checksumHolds(format, format.withStart(bytes, genesis)));
    }

    /** If damage changes the version, other bytes pass for a genesis, but the rest no longer fits that version's layout. */
    private static boolean isWellFormed(CursorFormat format, byte[] bytes, int sortValues) {
        try {
            read(format, bytes, sortValues);
            return true;
        } catch (Problem malformed) {
            return false;
        }
    }

    private static Cursor read(CursorFormat format, byte[] bytes, int sortValues) {
        return format.read(ByteBuffer.wrap(bytes, 1, bytes.length - format.checksumBytes() - 1), sortValues);
    }

    private static CursorFormat formatOf(byte[] bytes) {
        return CursorFormat.ofVersion(bytes[0])
                .orElseThrow(() -> invalid("is damaged, or from a later version of Kedge"));
    }

    private static byte[] bytes(String text) {
        if (text.length() <= MAX_LENGTH) {
            try {
                byte[] bytes = Base64.getUrlDecoder().decode(text);
                // The decoder ignores the last character's spare bits, so a change there would pass.
                if (bytes.length >= FEWEST_BYTES && text(bytes).equals(text)) {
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

    private byte[] checksum(CursorFormat format, byte[] bytes, int length) {
        return Blake2b.of(format.checksumBytes())
                .add(context.getBytes(UTF_8))
                .add(0)
                .add(new Span(bytes, 0, length))
                .finish();
    }
}
