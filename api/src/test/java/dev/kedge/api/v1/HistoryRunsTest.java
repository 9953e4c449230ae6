package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.enterprise;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.sql.Sessions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** A history is the same wherever its runs happen to end. */
class HistoryRunsTest {
    private static final String HISTORY = "/v1/transactions?address=" + enterprise(1);

    @Test
    void runsEndAtTheirLengthAndTheirSpanAndAreCutByARollback() {
        TestChain chain = new TestChain();
        List<ForgedBlock> blocks = new ArrayList<>();
        List<String> hashes = new ArrayList<>();
        OutputRef coin = chain.fund();
        Header parent = null;
        long slot = 0;
        // Gaps on both sides of a near and of a far entry's reach, and then more blocks than a run holds.
        for (long gap : LongStream.concat(
                        LongStream.of(
                                0, 16_383, 1, 16_384, 16_385, 1_000_000, (1 << 25) - 1_049_153, 1, (1 << 25) - 1, 1),
                        LongStream.generate(() -> 3).limit(70))
                .toArray()) {
            ForgedTx tx = new TxBuilder().spend(coin).pay(enterprise(1), 1).build();
            coin = new OutputRef(tx.hash(), 0);
            slot += gap;
            blocks.add(BlockForge.forge(parent, slot, List.of(tx), 0, 11));
            parent = blocks.get(blocks.size() - 1).header();
            hashes.add(tx.hash().hex());
        }
        try (TestIndex index = TestIndex.of(chain).append(blocks)) {
            assertThat(Sessions.<Integer>read(
                            index.url,
                            sql -> sql.fetchSingle("SELECT max(cardinality(entries)) FROM history_run")
                                    .get(0, Integer.class)))
                    .isEqualTo(32);
            for (int kept : new int[] {80, 79, 50, 41, 40, 9, 7, 6, 4, 2, 1}) {
                index.rollBackTo(blocks.get(kept - 1).header().hash());
                index.assertSound();
                List<String> expected = new ArrayList<>(hashes.subList(0, kept));
                assertThat(index.http().walk(HISTORY + "&limit=7", "/hash")).isEqualTo(expected);
                Collections.reverse(expected);
                assertThat(index.http().walk(HISTORY + "&limit=7&sort=-chain", "/hash"))
                        .isEqualTo(expected);
            }
        }
    }

    @Test
    void aFarEntryKeepsItsIndexOrEndsItsRun() {
        TestChain chain = new TestChain();
        List<ForgedBlock> blocks = new ArrayList<>();
        List<String> hashes = new ArrayList<>();
        OutputRef coin = chain.fund();
        Header parent = null;
        // The last index that a far entry has room for, and the first that it has not.
        for (int place : new int[] {511, 512, 3, 0}) {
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
