package dev.kedge.client;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A native asset.
 *
 * @param name in hex
 * @param text the name, if it is printable UTF-8
 * @param supply null unless it was included, and on an index that starts mid-chain
 * @param metadata its CIP-25 entry, from {@link KedgeClient#asset} alone
 * @param label the CIP-67 label that its name starts with, such as 222 for an NFT
 * @param title the name without that label, if it is printable UTF-8
 * @param token null unless it was included, and if it has no metadata
 * @param until the block that it is as of, from {@link KedgeClient#asset} alone
 */
public record Asset(
        String policy,
        String name,
        @Nullable String text,
        String fingerprint,
        FirstSeen firstSeen,
        @Nullable BigInteger supply,
        @Nullable Metadatum metadata,
        @Nullable Integer label,
        @Nullable String title,
        @Nullable Token token,
        @Nullable BlockReference until)
        implements Row {

    @Override
    public long slot() {
        return firstSeen.block().slot();
    }
}
