package dev.kedge.cardano;

import dev.kedge.cardano.cbor.ByteString;
import dev.kedge.cardano.cbor.Hex;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A value that is its bytes: equal, hashed and ordered by them. Each kind has a subclass, so that kinds never mix. */
public abstract class Bytes implements ByteString, Comparable<Bytes> {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long MIX = 0x9e3779b97f4a7c15L;

    private final byte[] bytes;
    private final int hashCode;

    protected Bytes(byte[] bytes) {
        this.bytes = bytes;
        this.hashCode = mix(bytes);
    }

    protected static byte[] sized(byte[] bytes, int size, String what) {
        if (bytes.length != size) {
            throw new IllegalArgumentException(what + " has " + size + " bytes, not " + bytes.length);
        }
        return bytes;
    }

    private static int mix(byte[] bytes) {
        long hash = bytes.length;
        int at = 0;
        for (; at + Long.BYTES <= bytes.length; at += Long.BYTES) {
            hash = Long.rotateLeft((hash ^ (long) WORDS.get(bytes, at)) * MIX, 29);
        }
        for (; at < bytes.length; at++) {
            hash = Long.rotateLeft((hash ^ bytes[at]) * MIX, 29);
        }
        return Long.hashCode(hash);
    }

    /** The backing array, shared for speed: do not write to it. */
    @Override
    public final byte[] bytes() {
        return bytes;
    }

    public final String hex() {
        return Hex.of(bytes);
    }

    @Override
    public final int compareTo(Bytes other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    @SuppressWarnings("EqualsGetClass") // The same bytes as another kind are another value.
    public final boolean equals(@Nullable Object other) {
        return other != null && getClass() == other.getClass() && Arrays.equals(bytes, ((Bytes) other).bytes);
    }

    @Override
    public final int hashCode() {
        return hashCode;
    }

    @Override
    public String toString() {
        return hex();
    }
}
