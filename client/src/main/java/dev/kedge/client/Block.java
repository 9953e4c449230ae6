package dev.kedge.client;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A block. Its size is in bytes. */
public record Block(
        String hash,
        long slot,
        long height,
        Instant time,
        @Nullable String previous,
        String era,
        long epoch,
        int size,
        int transactionCount)
        implements Row {}
