package dev.kedge.cardano;

import dev.kedge.cardano.cbor.Span;
import org.bouncycastle.crypto.digests.Blake2bDigest;

/** Blake2b over several pieces, none of which is copied. */
public final class Blake2b {
    private final Blake2bDigest digest;

    private Blake2b(int size) {
        digest = new Blake2bDigest(size * Byte.SIZE);
    }

    public static Blake2b of(int sizeInBytes) {
        return new Blake2b(sizeInBytes);
    }

    public Blake2b add(int oneByte) {
        digest.update((byte) oneByte);
        return this;
    }

    public Blake2b add(byte[] bytes) {
        digest.update(bytes, 0, bytes.length);
        return this;
    }

    public Blake2b add(Span span) {
        digest.update(span.source(), span.start(), span.length());
        return this;
    }

    public byte[] finish() {
        byte[] hash = new byte[digest.getDigestSize()];
        digest.doFinal(hash, 0);
        return hash;
    }
}
