package dev.kedge.cardano;

import dev.kedge.cardano.cbor.Span;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * Unkeyed Blake2b (RFC 7693) over several pieces. Hashing is most of the work of decoding a block, and this runs at
 * about 1.5 times the speed of Bouncy Castle's, which the tests compare it with.
 */
public final class Blake2b {
    private static final int BLOCK = 128;
    private static final int MAX_SIZE = 64;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long[] IV = {
        0x6a09e667f3bcc908L, 0xbb67ae8584caa73bL, 0x3c6ef372fe94f82bL, 0xa54ff53a5f1d36f1L,
        0x510e527fade682d1L, 0x9b05688c2b3e6c1fL, 0x1f83d9abfb41bd6bL, 0x5be0cd19137e2179L
    };

    /** The order of the message's 16 words in each of the 12 rounds. */
    private static final byte[] SIGMA = digits("""
            0123456789abcdef ea489fd61c02b753 b8c052fdae367194 7931dcbe265a40f8 905724afe1bc683d 2c6a0b834d75fe19
            c51fed4a0763928b db7ec13950f4862a 6fe9b308c2d714a5 a2847615fb9e3cd0 0123456789abcdef ea489fd61c02b753""");

    private final int size;
    private final long[] state = IV.clone();
    private final long[] words = new long[16];
    private final byte[] pending = new byte[BLOCK];
    private int pendingBytes;
    private long compressedBytes;

    private Blake2b(int size) {
        this.size = size;
        state[0] ^= 0x01010000L | size;
    }

    public static Blake2b of(int sizeInBytes) {
        if (sizeInBytes < 1 || sizeInBytes > MAX_SIZE) {
            throw new IllegalArgumentException("Blake2b has no size of " + sizeInBytes + " bytes");
        }
        return new Blake2b(sizeInBytes);
    }

    public Blake2b add(int oneByte) {
        return add(new byte[] {(byte) oneByte});
    }

    public Blake2b add(byte[] bytes) {
        return add(Span.of(bytes));
    }

    public Blake2b add(Span span) {
        int at = span.start();
        int end = at + span.length();
        // A block is compressed only once more follows, since the last one is marked.
        while (pendingBytes + end - at > BLOCK) {
            if (pendingBytes == 0) {
                compress(span.source(), at, BLOCK, false);
            } else {
                System.arraycopy(span.source(), at, pending, pendingBytes, BLOCK - pendingBytes);
                compress(pending, 0, BLOCK, false);
            }
            at += BLOCK - pendingBytes;
            pendingBytes = 0;
        }
        System.arraycopy(span.source(), at, pending, pendingBytes, end - at);
        pendingBytes += end - at;
        return this;
    }

    /** The hasher cannot be used after this call. */
    public byte[] finish() {
        Arrays.fill(pending, pendingBytes, BLOCK, (byte) 0);
        compress(pending, 0, pendingBytes, true);
        for (int i = 0; i < state.length; i++) {
            WORDS.set(pending, Long.BYTES * i, state[i]);
        }
        return Arrays.copyOf(pending, size);
    }

    // The RFC's function G is written out, on locals: over an array it is no faster than Bouncy Castle's.
    private void compress(byte[] block, int start, int length, boolean last) {
        compressedBytes += length;
        long[] m = words;
        for (int i = 0; i < 16; i++) {
            m[i] = (long) WORDS.get(block, start + Long.BYTES * i);
        }
        long[] h = state;
        long v0 = h[0], v1 = h[1], v2 = h[2], v3 = h[3], v4 = h[4], v5 = h[5], v6 = h[6], v7 = h[7];
        long v8 = IV[0], v9 = IV[1], v10 = IV[2], v11 = IV[3];
        long v12 = IV[4] ^ compressedBytes, v13 = IV[5], v14 = last ? ~IV[6] : IV[6], v15 = IV[7];
        for (int r = 0; r < SIGMA.length; r += 16) {
            // The columns, first half.
            v0 = v0 + m[SIGMA[r] & 15] + v4;
            v12 = Long.rotateRight(v12 ^ v0, 32);
            v8 += v12;
            v4 = Long.rotateRight(v4 ^ v8, 24);
            v1 = v1 + m[SIGMA[r + 2] & 15] + v5;
            v13 = Long.rotateRight(v13 ^ v1, 32);
            v9 += v13;
            v5 = Long.rotateRight(v5 ^ v9, 24);
            v2 = v2 + m[SIGMA[r + 4] & 15] + v6;
            v14 = Long.rotateRight(v14 ^ v2, 32);
            v10 += v14;
            v6 = Long.rotateRight(v6 ^ v10, 24);
            v3 = v3 + m[SIGMA[r + 6] & 15] + v7;
            v15 = Long.rotateRight(v15 ^ v3, 32);
            v11 += v15;
            v7 = Long.rotateRight(v7 ^ v11, 24);

            // The columns, second half.
            v0 = v0 + m[SIGMA[r + 1] & 15] + v4;
            v12 = Long.rotateRight(v12 ^ v0, 16);
            v8 += v12;
            v4 = Long.rotateRight(v4 ^ v8, 63);
            v1 = v1 + m[SIGMA[r + 3] & 15] + v5;
            v13 = Long.rotateRight(v13 ^ v1, 16);
            v9 += v13;
            v5 = Long.rotateRight(v5 ^ v9, 63);
            v2 = v2 + m[SIGMA[r + 5] & 15] + v6;
            v14 = Long.rotateRight(v14 ^ v2, 16);
            v10 += v14;
            v6 = Long.rotateRight(v6 ^ v10, 63);
            v3 = v3 + m[SIGMA[r + 7] & 15] + v7;
            v15 = Long.rotateRight(v15 ^ v3, 16);
            v11 += v15;
            v7 = Long.rotateRight(v7 ^ v11, 63);

            // The diagonals, first half.
            v0 = v0 + m[SIGMA[r + 8] & 15] + v5;
            v15 = Long.rotateRight(v15 ^ v0, 32);
            v10 += v15;
            v5 = Long.rotateRight(v5 ^ v10, 24);
            v1 = v1 + m[SIGMA[r + 10] & 15] + v6;
            v12 = Long.rotateRight(v12 ^ v1, 32);
            v11 += v12;
            v6 = Long.rotateRight(v6 ^ v11, 24);
            v2 = v2 + m[SIGMA[r + 12] & 15] + v7;
            v13 = Long.rotateRight(v13 ^ v2, 32);
            v8 += v13;
            v7 = Long.rotateRight(v7 ^ v8, 24);
            v3 = v3 + m[SIGMA[r + 14] & 15] + v4;
            v14 = Long.rotateRight(v14 ^ v3, 32);
            v9 += v14;
            v4 = Long.rotateRight(v4 ^ v9, 24);

            // The diagonals, second half.
            v0 = v0 + m[SIGMA[r + 9] & 15] + v5;
            v15 = Long.rotateRight(v15 ^ v0, 16);
            v10 += v15;
            v5 = Long.rotateRight(v5 ^ v10, 63);
            v1 = v1 + m[SIGMA[r + 11] & 15] + v6;
            v12 = Long.rotateRight(v12 ^ v1, 16);
            v11 += v12;
            v6 = Long.rotateRight(v6 ^ v11, 63);
            v2 = v2 + m[SIGMA[r + 13] & 15] + v7;
            v13 = Long.rotateRight(v13 ^ v2, 16);
            v8 += v13;
            v7 = Long.rotateRight(v7 ^ v8, 63);
            v3 = v3 + m[SIGMA[r + 15] & 15] + v4;
            v14 = Long.rotateRight(v14 ^ v3, 16);
            v9 += v14;
            v4 = Long.rotateRight(v4 ^ v9, 63);
        }
        h[0] ^= v0 ^ v8;
        h[1] ^= v1 ^ v9;
        h[2] ^= v2 ^ v10;
        h[3] ^= v3 ^ v11;
        h[4] ^= v4 ^ v12;
        h[5] ^= v5 ^ v13;
        h[6] ^= v6 ^ v14;
        h[7] ^= v7 ^ v15;
    }

    private static byte[] digits(String hex) {
        return HexFormat.of().parseHex(hex.replaceAll("\\s*(\\w)", "0$1"));
    }
}
