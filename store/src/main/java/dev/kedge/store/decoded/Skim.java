package dev.kedge.store.decoded;

import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.tx.Transaction;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The transactions of a block that a matched index chooses from.
 *
 * @param total the sums of the whole block, which the chosen ones could not give; null if it has no transactions
 */
public record Skim(List<SkimmedTx> transactions, @Nullable BlockTotal total) {
    static Skim of(Block block, MatchedKeys keys) {
        List<SkimmedTx> skimmed = new ArrayList<>(block.transactions().size());
        BlockTotal total = null;
        for (Transaction tx : block.transactions()) {
            skimmed.add(SkimmedTx.of(skimmed.size(), tx, keys));
            var own = new BlockTotal(tx.fee(tx.consumes().isEmpty() ? BigInteger.ZERO : null), tx.producedLovelace());
            total = total == null ? own : total.plus(own);
        }
        return new Skim(skimmed, total);
    }
}
