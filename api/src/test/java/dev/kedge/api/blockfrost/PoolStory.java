package dev.kedge.api.blockfrost;

import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A ledger in which pools retire, change their minds and come back.
 *
 * <pre>
 * epoch 0  pools 1 to 7 register, and the stakers delegate
 * epoch 1  4 and then 3 announce epoch 4, 5 announces epoch 3, and 2 announces epoch 9
 * epoch 2  2 registers again with another margin; 6 announces epoch 20 and then 15; 7 announces epoch 12
 * epoch 4  5 registers again
 * epoch 5  the mover goes from 1 to 2, and the saver withdraws
 * epoch 7  the tip, ten blocks into it
 * </pre>
 */
final class PoolStory {
    static final long LAST_EPOCH = 7;
    static final long MILLION = 1_000_000 * LedgerChain.ADA;

    /** Owns pools 1 and 3, and delegates a million to pool 2. */
    static final int ABSENT_OWNER = 11;

    /** Owns the other pools, and delegates two million to pool 2. */
    static final int PLEDGER = 12;

    /** Delegates three million to pool 1. */
    static final int SAVER = 21;

    /** Delegates four million to pool 1, before the saver does. */
    static final int MOVER = 22;

    /** Delegates five million to pool 3. */
    static final int STRANDED = 23;

    final LedgerChain chain = new LedgerChain();

    /** The hashes of the transactions with pool 2's three certificates. */
    final List<String> ofPoolTwo = new ArrayList<>();

    PoolStory() {
        for (int pool = 1; pool <= 7; pool++) {
            ForgedTx registration = chain.registerPool(pool, pool == 1 || pool == 3 ? ABSENT_OWNER : PLEDGER, 10);
            chain.add(1, pool == 2 ? noted(registration) : registration);
        }
        chain.add(
                1,
                chain.stake(ABSENT_OWNER, MILLION, 2),
                chain.stake(PLEDGER, 2 * MILLION, 2),
                chain.stake(MOVER, 4 * MILLION, 1),
                chain.stake(SAVER, 3 * MILLION, 1),
                chain.stake(STRANDED, 5 * MILLION, 3));
        chain.growInto(1, 1, 2);
        chain.add(
                1,
                chain.retirePool(4, 4),
                chain.retirePool(3, 4),
                chain.retirePool(5, 3),
                noted(chain.retirePool(2, 9)));
        chain.growInto(2, 1, 2);
        chain.add(
                1,
                noted(chain.registerPool(2, PLEDGER, 50)),
                chain.retirePool(6, 20),
                chain.retirePool(6, 15),
                chain.retirePool(7, 12));
        chain.growInto(4, 1, 2);
        chain.add(1, chain.registerPool(5, PLEDGER, 10));
        chain.growInto(5, 1, 2);
        chain.add(1, chain.delegate(MOVER, 2), chain.withdraw(SAVER));
        chain.growInto(LAST_EPOCH, 1, 2);
        IntStream.range(1, 10).forEach(block -> chain.add(1));
    }

    static String id(int pool) {
        return Bech32.encode(LedgerChain.pool(pool).hash(), "pool");
    }

    private ForgedTx noted(ForgedTx tx) {
        ofPoolTwo.add(tx.hash().hex());
        return tx;
    }
}
