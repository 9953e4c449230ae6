package dev.kedge.cardano.cbor;

import java.util.Arrays;

/** A stretch of the original bytes. Hashes and payloads come from spans, never from re-encoding. */
public record Span(byte[] source, int start, int end) {
    public static Span of(byte[] whole) {
        return new Span(whole, 0, whole.length);
    }

    public int length() {
        return end - start;
    }

    public byte[] copy() {
        return Arrays.copyOfRange(source, start, end);
    }

    public String hex() {
        return Hex.of(source, start, end);
    }

    public CborReader reader() {
        return new CborReader(source, start, end);
    }
}
