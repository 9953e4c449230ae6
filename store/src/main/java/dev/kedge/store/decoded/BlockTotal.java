package dev.kedge.store.decoded;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * The fees of some transactions of one block, and the lovelace in their outputs.
 *
 * @param fees null if a fee follows from inputs that are not known
 */
public record BlockTotal(@Nullable BigInteger fees, BigInteger output) {
    public BlockTotal plus(BlockTotal other) {
        return new BlockTotal(
                fees == null || other.fees == null ? null : fees.add(other.fees), output.add(other.output));
    }
}
