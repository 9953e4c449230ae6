package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.enterprise;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.StoredTree;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** A history is the same wherever its leaves happen to end. */
class HistoryLeavesTest {
    private static final String HISTORY = "/v1/transactions?address=" + enterprise(1);
    private static final int TRANSACTIONS_TO_A_BLOCK = 10;

    @Test
    void leavesSpanAnyGapAndAreCutByARollback() {
        TestChain chain = TestChain.withoutLedger();
        List<ForgedBlock> blocks = new ArrayList<>();
        List<String> hashes = new ArrayList<>();
        OutputRef coin = chain.fund();
        Header parent = null;

        // Slots on both sides of each step in a number's length, and then more blocks than a leaf holds.
        for (long slot : LongStream.concat(
                        LongStream.of(
                                0, 111, 112, 12_287, 12_288, (1 << 21) - 1, 1 << 21, (1 << 29) - 1, 1 << 29, 1L << 32),
                        LongStream.rangeClosed(1, 70).map(block -> (1L << 32) + 3 * block))
                .toArray()) {
            List<ForgedTx> transactions = new ArrayList<>();
            while (transactions.size() < TRANSACTIONS_TO_A_BLOCK) {
                ForgedTx tx = new TxBuilder().spend(coin).pay(enterprise(1), 1).build();
                coin = tx.output(0);
                transactions.add(tx);
                hashes.add(tx.hash().hex());
            }
            blocks.add(BlockForge.forge(parent, slot, transactions, 0, 11));
            parent = blocks.get(blocks.size() - 1).header();
        }
        try (TestIndex index = TestIndex.of(chain).append(blocks)) {
            assertThat(new StoredTree(index.url, "history").leaves()).isGreaterThan(3);
            for (int kept : new int[] {80, 79, 50, 41, 40, 9, 7, 6, 4, 2, 1}) {
                index.rollBackTo(blocks.get(kept - 1).header().hash());
                index.assertSound();
                List<String> expected = new ArrayList<>(hashes.subList(0, kept * TRANSACTIONS_TO_A_BLOCK));
                assertThat(index.http().walk(HISTORY + "&limit=97", "/hash")).isEqualTo(expected);
                Collections.reverse(expected);
                assertThat(index.http().walk(HISTORY + "&limit=97&sort=-chain", "/hash"))
                        .isEqualTo(expected);
            }
        }
    }

    @Test
    void anEntryKeepsItsIndexInItsBlock() {
        TestChain chain = new TestChain();
        List<ForgedBlock> blocks = new ArrayList<>();
        List<String> hashes = new ArrayList<>();
        OutputRef coin = chain.fund();
        Header parent = null;
        // The last index that takes one byte, and the first that takes two.
        for (int place : new int[] {111, 112, 3, 0}) {
            List<ForgedTx> transactions = new ArrayList<>();
            for (int i = 0; i <= place; i++) {
                TxBuilder tx = new TxBuilder().spend(coin).pay(enterprise(2), 1);
                transactions.add((i == place ? tx.pay(enterprise(1), 1) : tx).build());
                coin = transactions.get(i).output(0);
            }
            blocks.add(BlockForge.forge(parent, 100_000L * blocks.size(), transactions, 0, 11));
            parent = blocks.get(blocks.size() - 1).header();
            hashes.add(coin.tx().hex());
        }
        try (TestIndex index = TestIndex.of(chain).append(blocks)) {
            for (int kept = blocks.size(); kept > 0; kept--) {
                index.rollBackTo(blocks.get(kept - 1).header().hash());
                assertThat(index.http().walk(HISTORY, "/hash")).isEqualTo(hashes.subList(0, kept));
            }
        }
    }
}
