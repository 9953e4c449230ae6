package dev.kedge.indexer.write;

import static dev.kedge.indexer.support.TestChain.base;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.forge.TxBuilder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** An index of today's format is replayed if the genesis files turn out to have funds that it lacks. */
class UpgradeTest {

    private final TestWriter index = new TestWriter();

    @AfterEach
    void close() {
        try (index) {
            index.assertSound();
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
        assertThatThrownBy(() -> index.upgrade(ofAnotherChain))
                .hasMessageContainingAll("Nothing was changed", "--node-config");
        assertThat(index.tables()).isEqualTo(before);

        index.upgrade(chain.genesis);
        index.append(chain.add(new TxBuilder()
                .spend(new OutputRef(missed.transaction().hash(), 0))
                .pay(base(3, 4), 7)
                .build()));
        try (TestWriter fresh = TestWriter.of(chain)) {
            assertThat(index.tables()).isEqualTo(fresh.tables());
        }
    }
}
