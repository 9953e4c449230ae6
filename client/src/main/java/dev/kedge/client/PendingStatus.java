package dev.kedge.client;

import org.jspecify.annotations.Nullable;

/**
 * What has become of a submitted transaction, as of the block {@code until}.
 *
 * @param status {@code pending}; {@code confirmed}, with its block and the number of blocks after that; or {@code dropped}, with a reason
 * @param valid false if it is in a block with a failed script, so that it has paid nothing and lost its collateral
 */
public record PendingStatus(
        String hash,
        String status,
        @Nullable BlockReference block,
        @Nullable Long confirmations,
        @Nullable Boolean valid,
        @Nullable String reason,
        BlockReference until) {}
