package dev.kedge.client;

import java.math.BigInteger;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An epoch, from Shelley on. Its totals count the blocks up to the one that the answer is as of.
 *
 * @param end when the next one starts
 * @param output the lovelace in the outputs that it created
 * @param activeStake null in the ledger's first epoch, for which no snapshot was taken
 * @param nonce in hex; null where an upgraded index lacks a part of an earlier header
 * @param pots as on entering it
 * @param block the first block of this epoch or a later one, or genesis for an epoch that starts there
 * @param until the block that it is as of; null in a list
 */
public record Epoch(
        long epoch,
        String era,
        Instant start,
        Instant end,
        long blocks,
        long transactions,
        BigInteger fees,
        BigInteger output,
        @Nullable BigInteger activeStake,
        @Nullable String nonce,
        Pots pots,
        BlockReference block,
        @Nullable BlockReference until)
        implements Row {
    /** Where all lovelace is. The rewards are those in the reward accounts. */
    public record Pots(
            BigInteger treasury,
            BigInteger reserves,
            BigInteger fees,
            BigInteger deposits,
            BigInteger utxo,
            BigInteger rewards) {}

    @Override
    public long slot() {
        return block.slot();
    }
}
