package dev.kedge.client;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * How much of one asset one address holds, which is never zero.
 *
 * @param name in hex
 * @param title the name without its CIP-67 label, if that is printable UTF-8
 * @param token null unless it was included, and if the asset has no metadata
 */
public record Holding(
        String address,
        String policy,
        String name,
        @Nullable String title,
        String fingerprint,
        BigInteger quantity,
        @Nullable Token token)
        implements Row {
    /** A holding has no block of its own, so it counts as above every slot, and any rollback that is reported takes it. */
    @Override
    public long slot() {
        return Long.MAX_VALUE;
    }
}
