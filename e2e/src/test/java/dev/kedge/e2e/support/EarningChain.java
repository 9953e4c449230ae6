package dev.kedge.e2e.support;

import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.api.support.TestIndex;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.TestChain;

/** A short chain on which a pool's member has earned rewards, and the pool has just registered again. */
public final class EarningChain {
    public static final String POOL = Bech32.encode(LedgerChain.pool(1).hash(), "pool");
    public static final String MEMBER = TestChain.reward(2).toString();
    public static final long STAKE = 1_000_000 * LedgerChain.ADA;

    private final LedgerChain chain = new LedgerChain();

    public EarningChain() {
        chain.add(3, chain.registerPool(1, 1, 5), chain.registerPool(2, 1, 5), chain.retirePool(2, 2));
        chain.add(1, chain.stake(1, STAKE, 1), chain.stake(2, STAKE, 1));
        chain.growInto(5, 1, 1, 2).add(1, chain.registerPool(1, 1, 7));
    }

    public TestIndex index() {
        return chain.writeTo(new TestIndex());
    }

    /** The member's. */
    public long balance() {
        return chain.balance(2);
    }
}
