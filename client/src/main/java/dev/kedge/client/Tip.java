package dev.kedge.client;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The last block indexed. A partial index starts mid-chain, at {@code indexedFrom}. */
public record Tip(
        String hash,
        long slot,
        long height,
        Instant time,
        String network,
        BlockReference indexedFrom,
        boolean partial,
        Sync sync) {
    /** How far the index is from the chain's tip. The reason is null in the state {@code synced}. */
    public record Sync(
            String state,
            @Nullable String reason,
            long tipAgeSeconds,
            @Nullable Long blocksBehind) {}
}
