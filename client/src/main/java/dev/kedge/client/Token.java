package dev.kedge.client;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/**
 * A token's metadata, which strangers write.
 *
 * @param standard {@code cip68} or {@code cip25}, or {@code cip26} if only the token registry describes it
 * @param image usually a URI, which Kedge neither fetches nor checks
 * @param ticker any token can claim any, so show it with the fingerprint
 * @param decimals how many of a quantity's last digits are behind the point
 * @param cbor the datum or the entry as written, in hex; empty under {@code cip26}
 * @param json a null node if it nests too deep
 */
public record Token(
        String standard,
        @Nullable String name,
        @Nullable String image,
        @Nullable String description,
        @Nullable String ticker,
        @Nullable Integer decimals,
        String cbor,
        JsonNode json) {}
