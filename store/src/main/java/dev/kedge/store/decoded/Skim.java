package dev.kedge.store.decoded;

import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.tx.Transaction;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All the transactions of a block on its way to a matched index, with the sums that the kept ones could not give.
 *
 * @param fees null if one of them follows from its inputs
 */
public record Skim(List<SkimmedTx> transactions, @Nullable BigInteger fees, BigInteger output) {
    static Skim of(Block block, MatchedKeys keys) {
        List<SkimmedTx> skimmed = new ArrayList<>(block.transactions().size());
        BigInteger fees = BigInteger.ZERO;
        BigInteger output = BigInteger.ZERO;
        for (Transaction tx : block.transactions()) {
            skimmed.add(SkimmedTx.of(tx, keys));
            BigInteger fee = tx.fee(tx.consumes().isEmpty() ? BigInteger.ZERO : null);
            fees = fees == null || fee == null ? null : fees.add(fee);
            output = output.add(tx.producedLovelace());
        }
        return new Skim(skimmed, fees, output);
    }

    long heapBytes() {
        return transactions.stream().mapToLong(SkimmedTx::heapBytes).sum();
    }
}
