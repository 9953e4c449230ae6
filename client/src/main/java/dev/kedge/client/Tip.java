package dev.kedge.client;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The last block indexed. A partial index starts mid-chain, at {@code indexedFrom}. A matched one keeps the transactions of some
 * keys alone, and refuses a question about any other as {@code not_indexed}. The ledger is null from a server of version 0.2.0
 * or earlier. A pruned index has dropped the history up to {@code prunedTo}, and refuses what needs it as {@code pruned}.
 */
public record Tip(
        String hash,
        long slot,
        long height,
        Instant time,
        String network,
        BlockReference indexedFrom,
        boolean partial,
        Sync sync,
        boolean matched,
        @Nullable Ledger ledger,
        @Nullable BlockReference prunedTo) {
    /** Whether the server computes the ledger: {@code following}, or with a reason {@code stopped} or {@code absent}. */
    public record Ledger(String state, @Nullable String reason) {}

    /** How far the index is from the chain's tip. The reason is null in the state {@code synced}. */
    public record Sync(
            String state,
            @Nullable String reason,
            long tipAgeSeconds,
            @Nullable Long blocksBehind,
            List<Backfill> backfills) {
        /** A server that names no backfills has none. */
        public Sync {
            backfills = Objects.requireNonNullElse(backfills, List.of());
        }
    }

    /** An index that an upgrade is still filling. What needs it is null, or refused as {@code not_ready}. */
    public record Backfill(String index, int percent) {}
}
