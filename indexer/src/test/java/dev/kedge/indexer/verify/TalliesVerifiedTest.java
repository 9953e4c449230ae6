package dev.kedge.indexer.verify;

import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.reward;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.indexer.support.StoredTree;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.mints.MintTally;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every column of a tally is compared with what it is derived from. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TalliesVerifiedTest {
    private final TestWriter index = new TestWriter();

    /** One block at a time, so that the writer must look up the label that an earlier batch stored. */
    @BeforeAll
    void load() {
        TestChain chain = new TestChain();
        index.writer().startAtGenesis(chain.genesis, false);
        for (int block = 0; block < 35; block++) {
            TxBuilder tx = chain.tx()
                    .mint(Map.of(asset(1, "a"), BigInteger.ONE))
                    .withdraw(reward(1), block % 3)
                    .withdraw(reward(2), block % 3 * 5L);
            if (block == 4) {
                tx.metadata(MintTally.LABEL, hex("a0"))
                        .certificate(hex("82068200a1" + key(1) + "07"))
                        .certificate(hex("82068201a1" + key(3) + "09"));
            }
            index.append(chain.add(tx.build()));
        }
    }

    @AfterAll
    void close() {
        index.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            reward_tally | TRUNCATE reward_tally | What an account
            reward_tally | DELETE FROM reward_tally WHERE position = (SELECT max(position) FROM reward_tally) | What an account
            reward_tally | UPDATE reward_tally SET withdrawn = withdrawn + 1 | What an account
            reward_tally | UPDATE reward_tally SET from_reserves = 0 | What an account
            reward_tally | UPDATE reward_tally SET from_treasury = 0 | What an account
            reward_tally | UPDATE reward_tally SET staker_id = staker_id + 999999 | What an account
            reward_tally | INSERT INTO reward_tally SELECT 999999, max(position), 1, 0, 0 FROM tx | What an account
            block_tally | UPDATE block_tally SET unknown_fees = 1 | Each tally of blocks
            """)
    void aDamagedTallyIsReported(String table, String damage, String statement) {
        assertThat(Damages.brokenBy(index, table, () -> index.execute(damage), 20))
                .singleElement()
                .asString()
                .startsWith(statement);
    }

    /** A tally ends with the quantity, the supply, the count, and the distances to the last labelled and the last describing mint. */
    @ParameterizedTest
    @ValueSource(ints = {-5, -4, -3, -2, -1})
    void soIsEachFieldOfATallyOfMints(int field) {
        StoredTree tallies = new StoredTree(index.url, "mint_tally");
        byte[] tally = tallies.entries().get(31);
        Runnable damage =
                () -> tallies.change(List.of(tally), List.of(StoredTree.with(tally, field, number -> number + 1)));

        assertThat(Damages.brokenBy(index, "mint_tally", damage, 20))
                .singleElement()
                .asString()
                .startsWith("Each mint");
    }

    @Test
    void soundTalliesPass() {
        index.assertSound();
    }
}
