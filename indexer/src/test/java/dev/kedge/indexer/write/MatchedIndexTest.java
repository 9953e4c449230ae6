package dev.kedge.indexer.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.chain.Cast;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.network.StoredMatch;
import dev.kedge.store.sql.Sessions;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a matched index stores. Its answers are held to a full index's in the API's tests. */
class MatchedIndexTest {
    private static final MatchedKeys WALLET = MatchedKeys.of(List.of(TestChain.key(2)));

    @Test
    void keepsWhatOnlyNamesAMatchedOutputAtItsTrueIndexAlsoAfterAFork() {
        TestChain chain = new TestChain();
        ForgedTx paid = chain.tx()
                .pay(TestChain.enterprise(9), 7)
                .pay(TestChain.base(1, 2), 5)
                .build();
        OutputRef own = new OutputRef(paid.hash(), 1);
        ForgedTx stranger = new TxBuilder().spend(new OutputRef(paid.hash(), 0)).build();
        chain.add(chain.tx().build(), paid);
        chain.add(
                stranger,
                chain.tx().reference(own).build(),
                chain.tx().collateral(own).build());
        chain.add(new TxBuilder().spend(own).build());
        try (TestWriter index = started(chain.genesis, WALLET).append(chain.blocks())) {
            assertThat(places(index)).containsExactly("0/1", "10/1", "10/2", "20/0");

            index.rollBackTo(chain.undo(1));
            index.append(
                    chain.add(chain.tx().build(), new TxBuilder().spend(own).build()));

            assertThat(places(index)).containsExactly("0/1", "10/1", "10/2", "20/1");
            assertThat(index.tables().get("utxo")).startsWith("0 rows");
            assertThat(index.tables().get("address")).startsWith("1 rows");
            index.assertSound();
        }
    }

    /** Large batches go through the filter, and small ones ask the database about every input. */
    @Test
    void storesTheSameHoweverItIsBatchedForkedAndRestarted() throws Exception {
        try (TestNode node = new TestNode(ChainShape.small(5).withMeanTransactions(20), null).grow(25);
                TestWriter followed = new TestWriter()) {
            Cast cast = node.generator.cast();
            MatchedKeys keys = MatchedKeys.of(
                    List.of(cast.stakeCredentials().get(2), cast.policies().get(1)));
            try (Follower follower =
                    Following.of(node).matching(keys).batchBytes(20_000).into(followed)) {
                Following.awaitTip(followed.url, node.tip().hash());
                Following.awaitTip(followed.url, node.fork(8, 9).tip().hash());
            }
            node.fork(5, 6).followedBy(followed).close();
            for (int step = 0; step < 4; step++) {
                int from = node.blocks.size();
                followed.append(node.grow(26).blocks.subList(from, node.blocks.size()));
            }

            try (TestWriter atOnce = started(node.genesis(), keys)) {
                atOnce.append(node.blocks.subList(0, 10)).closeWriter();
                atOnce.append(node.blocks.subList(10, node.blocks.size()));

                assertThat(atOnce.tables()).isEqualTo(followed.tables());
                long onTheChain = Sessions.read(
                        atOnce.url,
                        sql -> sql.fetchSingle("SELECT sum(tx_count) FROM block")
                                .get(0, Long.class));
                assertThat(onTheChain).as("enough for the filter").isGreaterThan(2_200);
                assertThat(places(atOnce)).hasSizeBetween(50, (int) onTheChain * 3 / 4);
                atOnce.assertSound();
            }
        }
    }

    @Test
    void refusesOtherKeysUntilItIsCleared() {
        TestChain chain = new TestChain();
        MatchedKeys others = MatchedKeys.of(List.of(TestChain.key(2), TestChain.enterprise(1_000)));
        try (TestWriter index = started(chain.genesis, WALLET)) {
            index.closeWriter();
            index.writer().match(MatchedKeys.of(List.of(TestChain.reward(2), TestChain.key(2))));
            assertThatThrownBy(() -> index.writer().match(others))
                    .hasMessageContainingAll("other keys", "Nothing was changed", "--data-dir");

            index.writer().clear();
            index.writer().startAtGenesis(chain.genesis, false);
            assertThat(Sessions.read(index.url, StoredMatch::read).digest()).isEqualTo(WALLET.digest());

            index.writer().clear();
            index.writer().match(others);
            index.writer().startAtGenesis(chain.genesis, false);
            assertThat(Sessions.read(index.url, StoredMatch::read).digest()).isEqualTo(others.digest());
            assertThat(places(index)).as("the genesis fund").containsExactly("-1/0");
        }
    }

    private static TestWriter started(Genesis genesis, MatchedKeys keys) {
        TestWriter index = new TestWriter();
        index.writer().match(keys);
        index.writer().startAtGenesis(genesis, false);
        return index;
    }

    /** The slot and the index of each stored transaction. */
    private static List<String> places(TestWriter index) {
        return Sessions.read(
                index.url,
                sql -> sql.fetch("SELECT (position >> 20) || '/' || (position & 1048575) FROM tx ORDER BY position")
                        .getValues(0, String.class));
    }
}
