package dev.kedge.indexer.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.StoredTree;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.store.ledger.LedgerAudit;
import dev.kedge.store.verify.Verifier;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LedgerVerifiedTest {
    private static final int BLOCKS_TO_A_RANGE = 300;
    private static final String LAST_FIGURES = " WHERE slot = (SELECT max(slot) FROM ledger_figures)";

    /** A table, what is done to it, and the words of the statement that must report it. */
    private static final List<List<String>> DAMAGES = List.of(
            List.of(
                    "utxo",
                    "UPDATE utxo SET lovelace = lovelace + 1 WHERE stake_id IS NULL",
                    "pots hold the unspent outputs"),
            List.of("utxo", "UPDATE utxo SET lovelace = lovelace + 1 WHERE stake_id IS NOT NULL", "live stake"),

            // A row of figures is pairs of an index and twice a difference. These add one to the treasury, and to the
            // fees.
            List.of("ledger_figures", "UPDATE ledger_figures SET figures = '\\x0202'" + LAST_FIGURES, "pots hold"),
            List.of("ledger_figures", "UPDATE ledger_figures SET figures = '\\x0402'" + LAST_FIGURES, "pots hold"),
            List.of(
                    "ledger_figures",
                    "UPDATE ledger_figures SET figures = '\\x0602' WHERE slot = 20",
                    "follow each block"),
            List.of(
                    "ledger_entry",
                    "UPDATE ledger_entry SET value = set_byte(value, length(value) - 12, get_byte(value, length(value) - 12) # 1) WHERE book = 1 AND slot = 500",
                    "make up the supply"),
            List.of("ledger_entry", "UPDATE ledger_entry SET value = '' WHERE book = 3", "balances"),
            List.of("account_standing", "UPDATE account_standing SET deposit = deposit + 1", "the deposits"),
            List.of("account_standing", "UPDATE account_standing SET registered = false", "balances"),
            List.of("delegator", "DELETE FROM delegator WHERE account = 2", "live stake"),
            List.of("reward_tally", "UPDATE reward_tally SET withdrawn = withdrawn - 1", "balances"),
            List.of(
                    "stake_page",
                    "UPDATE stake_page SET entries = set_byte(entries, 2, get_byte(entries, 2) # 1) WHERE slot_of(position) = 200",
                    "those of their pools"),
            List.of(
                    "pool_members",
                    "DELETE FROM pool_members WHERE slot_of(position) = 200 AND pool = 1",
                    "those of their pools"),
            List.of("snapshot_event", "DELETE FROM snapshot_event WHERE epoch = 2", "those of their pools"),
            List.of("reward_page", "DELETE FROM reward_page WHERE slot_of(position) = 500", "those of their pools"),
            List.of("payout", "UPDATE payout SET account = 3 WHERE slot_of(position) = 500", "total for each account"),
            List.of("pool_reward", "UPDATE pool_reward SET lovelace = lovelace + 1", "follow each block"),
            List.of("pool_blocks", "DELETE FROM pool_blocks WHERE epoch = 3", "each pool's blocks"),
            List.of("pool_roll", "DELETE FROM pool_roll WHERE pool = 1", "registered pools"),
            List.of("stake_rank", "UPDATE stake_rank SET lovelace = lovelace + 1", "order of the pools"),
            List.of("epoch_nonce", "UPDATE epoch_nonce SET nonce = evolving WHERE epoch = 4", "nonces"),
            List.of("pool_number", "INSERT INTO pool_number VALUES (99999, 7, '')", "no row after the tip"));

    private final TestWriter index = new TestWriter();

    @BeforeAll
    void stakeAndEarn() {
        LedgerChain.earning().writeTo(index);
    }

    @AfterAll
    void close() {
        index.close();
    }

    @Test
    void aSoundLedgerIsSoundWhereverTheRangesEnd() {
        assertThat(Verifier.run(index.url, 50, (checked, inAll) -> {}))
                .allMatch(check -> check.checked() && check.breaches() == 0)
                .extracting(Verifier.Check::invariant)
                .containsAll(LedgerAudit.statements());
    }

    @Test
    void eachRuleFindsItsBreach() {
        Set<String> untried = new HashSet<>(LedgerAudit.statements());
        for (List<String> damage : DAMAGES) {
            List<String> broken =
                    Damages.brokenBy(index, damage.get(0), () -> index.execute(damage.get(1)), BLOCKS_TO_A_RANGE)
                            .stream()
                            .filter(LedgerAudit.statements()::contains)
                            .toList();
            assertThat(broken).as(damage.get(1)).anyMatch(statement -> statement.contains(damage.get(2)));
            untried.removeIf(statement -> statement.contains(damage.get(2)));
        }
        assertThat(untried).isEmpty();
    }

    /** An input ends with its lovelace, its flags and its three owners. */
    @Test
    void aSpentOutputWithOtherLovelaceDoesNotFitThePots() {
        Runnable damage = () -> new StoredTree(index.url, "tx_input")
                .changeEach(input -> StoredTree.with(input, -5, lovelace -> lovelace + 1));

        assertThat(Damages.brokenBy(index, "tx_input", damage, BLOCKS_TO_A_RANGE))
                .anyMatch(statement -> statement.contains("follow each block"));
    }
}
