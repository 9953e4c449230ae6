package dev.kedge.cardano.cbor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/** Lower-case hex. HexFormat appends a character at a time, which is slow for whole transactions. */
public final class Hex {
    private static final byte[] DIGITS = "0123456789abcdef".getBytes(ISO_8859_1);

    private Hex() {}

    public static String of(byte[] bytes) {
        return of(bytes, 0, bytes.length);
    }

    public static String of(byte[] bytes, int start, int end) {
        byte[] text = new byte[2 * (end - start)];
        for (int i = 0; i < end - start; i++) {
            text[2 * i] = DIGITS[(bytes[start + i] >> 4) & 0xf];
            text[2 * i + 1] = DIGITS[bytes[start + i] & 0xf];
        }
        return new String(text, ISO_8859_1);
    }
}
