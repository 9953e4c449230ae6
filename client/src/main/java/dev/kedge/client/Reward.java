package dev.kedge.client;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A payment to an account, which is never zero.
 *
 * @param epoch in which it was earned
 * @param account a stake address
 * @param type {@code member}, {@code leader}, {@code refund}, {@code treasury} or {@code reserves}
 * @param pool null if it does not come from a pool, or the server's access rules hide that
 * @param block the one from which it could be spent
 */
public record Reward(
        long epoch, String account, String type, @Nullable String pool, BigInteger lovelace, BlockReference block)
        implements Row {
    @Override
    public long slot() {
        return block.slot();
    }
}
