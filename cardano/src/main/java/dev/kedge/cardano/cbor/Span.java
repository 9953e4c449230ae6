package dev.kedge.cardano.cbor;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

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

    /** Empty if the bytes do not have the shape that {@code read} expects, or if it gives null. */
    public <T> Optional<T> tryRead(Function<CborReader, @Nullable T> read) {
        try {
            return Optional.ofNullable(read.apply(reader()));
        } catch (CborException otherShape) {
            return Optional.empty();
        }
    }

    public CborReader reader() {
        return new CborReader(source, start, end);
    }
}
