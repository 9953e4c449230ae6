package dev.kedge.client;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * An account's stake in one epoch, which is never zero.
 *
 * @param epoch in which it is active
 * @param account a stake address
 * @param pool null if the server's access rules hide it
 * @param block the one that began the epoch before, which fixed it
 */
public record Stake(long epoch, String account, @Nullable String pool, BigInteger lovelace, BlockReference block)
        implements Row {
    @Override
    public long slot() {
        return block.slot();
    }
}
