package dev.kedge.client;

import java.math.BigInteger;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A block.
 *
 * @param size in bytes
 * @param producer the pool that made it; null for a block of Byron or of the genesis keys
 * @param fees what its transactions paid; null if the index cannot tell
 * @param output the lovelace in the outputs that it created; null if the index cannot tell
 */
public record Block(
        String hash,
        long slot,
        long height,
        Instant time,
        @Nullable String previous,
        String era,
        long epoch,
        int size,
        int transactionCount,
        @Nullable String producer,
        @Nullable BigInteger fees,
        @Nullable BigInteger output)
        implements Row {}
