package dev.kedge.api.pending;

import dev.kedge.api.support.Payer;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** An output that its owner can spend. */
record Purse(Payer owner, OutputRef ref, long lovelace) {
    static final long ADA = 1_000_000;
    static final long FEE = 300_000;

    /** A payment, and its change as the next purse. */
    record Paid(ForgedTx tx, Purse change) {
        String hash() {
            return tx.hash().hex();
        }
    }

    /** Adds a block that turns one of the chain's funds into so many purses of equal size. */
    static List<Purse> fund(TestChain chain, Payer owner, int count) {
        TxBuilder builder = chain.tx();
        long each = TestChain.FUND / count;
        IntStream.range(0, count).forEach(index -> builder.pay(owner.address, each));
        ForgedTx tx = builder.fee(TestChain.FUND - each * count).build();
        chain.add(tx);
        return IntStream.range(0, count)
                .mapToObj(index -> new Purse(owner, tx.output(index), each))
                .toList();
    }

    Paid pay(Address payee, long amount) {
        return spend(amount, tx -> tx.pay(payee, amount));
    }

    /** The content takes this much besides the fee. The change is the last output. */
    Paid spend(long amount, Consumer<TxBuilder> content) {
        TxBuilder builder = new TxBuilder().spend(ref).fee(FEE);
        content.accept(builder);
        long left = lovelace - amount - FEE;
        ForgedTx tx = owner.sign(builder.pay(owner.address, left));
        return new Paid(
                tx,
                new Purse(
                        owner,
                        tx.output(Transaction.decode(tx.whole()).outputs().size() - 1),
                        left));
    }
}
