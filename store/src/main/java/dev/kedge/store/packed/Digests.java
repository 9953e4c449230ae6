package dev.kedge.store.packed;

import com.carrotsearch.hppc.BitMixer;
import java.math.BigInteger;

/** Numbers that stand for entries. They add up modulo a prime, so a sum tells two sets apart whatever the order of their entries. */
public final class Digests {
    private static final long PRIME = (1L << 61) - 1;
    private static final BigInteger BIG_PRIME = BigInteger.valueOf(PRIME);

    private Digests() {}

    public static long of(byte[] entry) {
        long hash = BitMixer.mix64(entry.length + 1L);
        for (byte each : entry) {
            hash = BitMixer.mix64(hash + each);
        }
        return Math.floorMod(hash, PRIME);
    }

    /** Those of one key add up as their quantities do. */
    public static long of(byte[] key, BigInteger quantity) {
        return BigInteger.valueOf(of(key)).multiply(quantity).mod(BIG_PRIME).longValue();
    }

    /** Either may be negated. */
    public static long sum(long one, long other) {
        return Math.floorMod(one + other, PRIME);
    }
}
