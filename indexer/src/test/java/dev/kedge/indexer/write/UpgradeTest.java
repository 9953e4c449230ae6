package dev.kedge.indexer.write;

import static dev.kedge.indexer.support.Following.awaitTip;
import static dev.kedge.indexer.support.Following.eventually;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.sql.Sessions;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** New indexes are filled from the stored transactions, whatever the chain does meanwhile. */
class UpgradeTest {
    private static final long A_FEW_TRANSACTIONS = 30_000;

    private final TestWriter index = new TestWriter();

    @AfterEach
    void close() {
        try (index) {
            index.assertSound();
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void stepsBetweenBlocksAndForksEndWithTheTablesOfAFreshIndex(long seed) throws Exception {
        Random random = new Random(seed);
        try (TestNode node = new TestNode(ChainShape.small(seed).withSecurityParameter(100), null).grow(60)) {
            index.writer().startAtGenesis(node.genesis(), false);
            index.append(node.blocks).forgetNewerIndexes();
            assertThat(index.tables().get("datum"))
                    .isNotEqualTo(node.cleanTables().get("datum"));
            int steps = 0;
            for (; !index.backfills().isEmpty(); steps++) {
                index.writer().upgrade().advance(A_FEW_TRANSACTIONS);
                int depth = random.nextInt(4) == 0 ? random.nextInt(Math.min(25, node.generator.undoableDepth())) : 0;
                int count = depth + random.nextInt(2);
                node.fork(depth, count);
                index.rollBackTo(
                        node.blocks.get(node.blocks.size() - count - 1).header().hash());
                index.append(node.blocks.subList(node.blocks.size() - count, node.blocks.size()));
                if (random.nextInt(5) == 0) {
                    index.closeWriter();
                }
            }
            assertThat(steps).isGreaterThan(10);
            assertThat(index.tables()).isEqualTo(node.cleanTables());
        }
    }

    @Test
    void aDatumThatANewBlockRepeatsEndsAtItsFirstTransaction() throws InterruptedException {
        TestChain chain = new TestChain();
        chain.add(chain.tx().witness(4, hex("d87980")).build());
        index.writer().startAtGenesis(chain.genesis, false);
        index.append(chain.blocks()).forgetNewerIndexes();
        index.append(chain.add(chain.tx().witness(4, hex("d87980")).build()));
        index.writer().upgrade().finish(1);
        assertThat(Sessions.<List<Long>>read(
                        index.url,
                        sql -> sql.fetch("SELECT position FROM datum").getValues(0, Long.class)))
                .containsExactly(0L);
    }

    @Test
    void aFollowerFillsThemBetweenBlocksAndAlsoWithNoNode() throws Exception {
        try (TestNode node = new TestNode(4).grow(80)) {
            node.followedBy(index).close();
            index.forgetNewerIndexes();
            try (Follower follower =
                    Following.of(node).batchBytes(A_FEW_TRANSACTIONS).into(index)) {
                for (int round = 0; round < 5; round++) {
                    awaitTip(index.url, node.fork(2, 3).tip().hash());
                }
                eventually(() -> index.backfills().isEmpty());
                node.awaitCopyIn(index);
            }
            node.relay.close();
            index.forgetNewerIndexes();
            try (Follower follower =
                    Following.of(node).batchBytes(A_FEW_TRANSACTIONS).into(index)) {
                eventually(() -> index.backfills().isEmpty());
                node.awaitCopyIn(index);
            }
        }
    }

    @Test
    void fundsThatWerePassedOverAreAddedWithAllThatFollowsFromThem() {

        TestChain chain = new TestChain();
        Genesis.Fund missed = chain.genesis.funds().get(20);
        chain.add(chain.tx().pay(missed.address(), 5).pay(base(1, 2), 6).build());
        index.writer()
                .startAtGenesis(
                        new Genesis(
                                TestChain.NETWORK,
                                chain.genesis.funds().stream()
                                        .filter(fund -> !fund.equals(missed))
                                        .toList()),
                        false);
        index.append(chain.blocks()).execute("UPDATE chain SET genesis_checked = false, security_parameter = 9");
        Map<String, String> before = index.tables();

        Genesis ofAnotherChain = new Genesis(TestChain.NETWORK, List.of(missed));
        assertThatThrownBy(() -> index.writer().checkGenesis(ofAnotherChain))
                .hasMessageContainingAll("Nothing was changed", "--node-config");
        assertThat(index.tables()).isEqualTo(before);

        index.writer().checkGenesis(chain.genesis);
        index.append(chain.add(new TxBuilder()
                .spend(new OutputRef(missed.transaction().hash(), 0))
                .pay(base(3, 4), 7)
                .build()));
        try (TestWriter fresh = TestWriter.of(chain)) {
            assertThat(index.tables()).isEqualTo(fresh.tables());
        }
    }
}
