package dev.kedge.ledger.blocks;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.ledger.state.Holders;
import java.math.BigInteger;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A block with what the ledger needs to know of its inputs. Genesis is one too, and Byron's boundary blocks are not.
 *
 * @param issuer null for genesis
 * @param holders gives the {@link Holders holder} of a stake credential or an address that the block names
 */
public record LedgerBlock(
        long slot, Era era, @Nullable Credential issuer, List<Tx> transactions, ToLongFunction<Bytes> holders) {
    /** A transaction with the outputs that it consumes. */
    public record Tx(long position, Transaction tx, List<Spent> spent) {}

    /**
     * An output that is consumed.
     *
     * @param holder that of its stake credential, or of its address if it is not {@code staked}
     * @param locked whether its payment part is a script
     */
    public record Spent(long holder, boolean staked, boolean locked, BigInteger lovelace) {
        public static Spent of(Output output, ToLongFunction<Bytes> holders) {
            Credential stake = output.address().stake();
            return new Spent(
                    holders.applyAsLong(stake == null ? output.address() : stake),
                    stake != null,
                    output.address().isLocked(),
                    output.lovelace());
        }
    }
}
