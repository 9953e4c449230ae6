package dev.kedge.indexer.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.sql.Sessions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The stored ledger after forks, restarts and failed checks must be that of the chain that is left, written straight through. */
class LedgerForkTest {
    private final LedgerChain chain = new LedgerChain();

    @BeforeEach
    void stakeAndEarn() {
        chain.add(1, chain.registerPool(1, 1, 5), chain.registerPool(2, 2, 10));
        chain.add(1, chain.stake(1, 1_000_000 * LedgerChain.ADA, 1), chain.stake(2, 2_000_000 * LedgerChain.ADA, 2));
        chain.add(2, chain.stake(3, 30_000_000 * LedgerChain.ADA, 1), chain.stake(4, 40_000_000 * LedgerChain.ADA, 2));
        chain.growInto(6, 1, 2);
        chain.add(1, chain.withdraw(3), chain.retirePool(2, 9));
        chain.growInto(9, 1, 2);
        assertThat(chain.balance(4)).isPositive();
    }

    /** The shallow fork is undone in memory, and after the deep one the ledger is loaded from the tables. */
    @ParameterizedTest
    @ValueSource(ints = {3, 160})
    void aForkAcrossBoundariesUndoesThem(int depth) {
        try (TestWriter index = chain.writeTo(new TestWriter())) {
            Hash fork = chain.undo(depth);
            int kept = chain.blocks().size();
            chain.add(1, chain.registerPool(2, 2, 50), chain.deregister(3));
            chain.growInto(10, 2, 2, 1);
            index.switchTo(fork, chain.blocks().subList(kept, chain.blocks().size()));
            assertSameAsWrittenStraight(index);
        }
    }

    @Test
    void aWriterThatStartsAgainInAnyEpochGoesOnAsIfItHadNotStopped() {
        try (TestWriter index = new TestWriter()) {
            index.writer().startAtGenesis(chain.genesis, false);
            List<ForgedBlock> blocks = chain.blocks();
            for (int from = 0; from < blocks.size(); from += 45) {
                index.closeWriter();
                index.append(blocks.subList(from, Math.min(blocks.size(), from + 45)));
            }
            assertSameAsWrittenStraight(index);
        }
    }

    @Test
    void aWrongWithdrawalStopsTheLedgerAloneUntilItIsUndone() {
        try (TestWriter index = chain.writeTo(new TestWriter())) {
            long tooMuch = chain.balance(4) + 1;
            ForgedBlock wrong = chain.forgeAt(
                    chain.nextSlot(), 1, chain.tx(-tooMuch, tx -> tx.withdraw(TestChain.reward(4), tooMuch)));
            index.append(wrong);
            assertThat(index.writer().tip().hash()).isEqualTo(wrong.header().hash());
            assertThat(faults(index)).singleElement().asString().contains("is not the balance");

            index.switchTo(chain.undo(0), List.of(chain.add(1, chain.withdraw(4))));
            assertSameAsWrittenStraight(index);
        }
    }

    @Test
    void lovelaceFromNowhereStopsTheLedgerAtTheNextBoundary() {
        chain.add(1, chain.tx(-1, tx -> {}));
        try (TestWriter index = chain.writeTo(new TestWriter())) {
            assertThat(faults(index)).isEmpty();
            index.append(chain.forgeAt(10 * LedgerChain.EPOCH_LENGTH, 1));
            assertThat(faults(index)).singleElement().asString().contains("epoch 10", "45000000000000001");
        }
    }

    private void assertSameAsWrittenStraight(TestWriter index) {
        try (TestWriter straight = chain.writeTo(new TestWriter())) {
            assertThat(faults(index)).isEmpty();
            assertThat(index.tables()).containsKey("stake_page").isEqualTo(straight.tables());
        }
    }

    private static List<String> faults(TestWriter index) {
        return Sessions.read(
                index.url, sql -> sql.fetch("SELECT reason FROM ledger_fault").getValues(0, String.class));
    }
}
