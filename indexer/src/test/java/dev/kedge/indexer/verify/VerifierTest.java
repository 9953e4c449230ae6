package dev.kedge.indexer.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.indexer.support.StoredTree;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.inputs.NamedOutput;
import dev.kedge.store.ledger.LedgerAudit;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.verify.Verifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class VerifierTest {
    private static final int BLOCKS = 60;
    private static final int ROWS_TO_A_RANGE = 100;
    private static final String LATE = "(SELECT max(position) FROM tx)";

    /** A table, what is done to it, and how the statement starts that must report it. */
    private static final List<List<String>> DAMAGES = List.of(
            List.of("block", "UPDATE block SET previous = hash WHERE height = 30", "Each block links"),
            List.of(
                    "block",
                    "UPDATE block SET tx_count = tx_count + 1 WHERE height = 59",
                    "Each block has its transactions"),
            List.of(
                    "block_header",
                    "DELETE FROM block_header WHERE slot = (SELECT max(slot) FROM block)",
                    "Each block has its header"),
            List.of("block_total", "INSERT INTO block_total VALUES (1::bigint << 41, 1, 1)", "Each block's totals"),
            List.of("tx_cbor", "DELETE FROM tx_cbor WHERE position = " + LATE, "Each transaction has its bytes"),
            List.of(
                    "tx_cbor",
                    "UPDATE tx_cbor SET zstd = substring(zstd FOR 40) WHERE position = " + LATE,
                    "Each transaction's bytes"),
            List.of(
                    "tx_cbor",
                    "UPDATE tx_cbor SET zstd = 'no frame' WHERE position = " + LATE,
                    "Each transaction's bytes"),
            List.of("tx", "UPDATE tx SET hash = sha256(hash) WHERE position = " + LATE, "Each transaction's bytes"),
            List.of("vote", "INSERT INTO vote VALUES (-(1::bigint << 60), 1, 0, 0, '', '', 0)", "No row is left"),
            List.of(
                    "credential",
                    "INSERT INTO credential SELECT " + LATE + ", 999999, 999, bytes FROM credential LIMIT 1",
                    "Each key is first seen once"),
            List.of(
                    "policy",
                    "UPDATE policy SET id = 1 WHERE position = (SELECT max(position) FROM policy)",
                    "Each history starts"),
            List.of("delegation", "UPDATE delegation SET previous_id = NULL", "Each change of delegation"),
            List.of("certificate", "DELETE FROM certificate WHERE key_id < 0", "Each certificate"),
            List.of("preimage", "DELETE FROM preimage", "Each datum and script"),
            List.of("script", "INSERT INTO script SELECT " + LATE + ", hash FROM script LIMIT 1", "Each script"),
            List.of("metadata_label", "UPDATE metadata_label SET entries = entries + 1", "Each metadata label"),
            List.of("metadata_label", "DELETE FROM metadata_label", "Each metadata label"),
            List.of(
                    "balance_mark",
                    "INSERT INTO balance_mark VALUES (999999, -1, 0, 0, 0, '\\xf4f6f6410101')",
                    "Each marked balance"),
            List.of(
                    "balance_mark",
                    "INSERT INTO balance_mark VALUES (1, 1::bigint << 40, 0, 0, 0)",
                    "No balance is marked"),
            List.of("address", "UPDATE address SET first_paid = -(1::bigint << 60)", "No row is left"),
            List.of("block_tally", "UPDATE block_tally SET fees = fees + 1", "Each tally of blocks"),
            List.of(
                    "reward_tally",
                    "INSERT INTO reward_tally VALUES (999999, " + LATE + ", -1, 0, 0)",
                    "What an account has withdrawn"),
            List.of("dex_event", "INSERT INTO dex_event VALUES (1, -(1::bigint << 60))", "No row is left"),
            List.of("projected_nft", "INSERT INTO projected_nft VALUES (1, -(1::bigint << 60))", "No row is left"),
            List.of("guardrail_use", "INSERT INTO guardrail_use VALUES (1, -(1::bigint << 60))", "No row is left"),
            List.of("block_total", "UPDATE block_total SET output = output + 1", "Each block's totals"),
            List.of("block_total", "UPDATE block_total SET fees = fees + 1", "Each block's totals"),
            List.of("utxo", "UPDATE utxo SET cbor_length = 2000000000", "Each output is stored once"),
            List.of("utxo", "UPDATE utxo SET stake_id = 999999", "Each owner holds"),
            List.of("address_link", "TRUNCATE address_link", "Each address is linked"),
            List.of("asset_order", "TRUNCATE asset_order", "Each asset is listed"),
            List.of("output_life", "TRUNCATE output_life", "Each spent output is listed"),
            List.of("output_spender", "TRUNCATE output_spender", "Each output is stored once"),
            List.of("mint", "TRUNCATE mint", "Each transaction's bytes"),
            List.of("gone_tx", "INSERT INTO gone_tx TABLE tx_order", "Only a pruned index"),
            List.of("mint_policy", "TRUNCATE mint_policy", "Each mint is listed"),
            List.of("tx_order", "TRUNCATE tx_order", "Each transaction is listed by"),
            List.of("policy_payment", "TRUNCATE policy_payment", "Histories hold exactly"),
            List.of("received", "TRUNCATE received", "Histories hold exactly"),
            List.of("holding_change", "TRUNCATE holding_change", "Each recent change of a holding"),
            List.of("holding_window", "UPDATE holding_window SET swept = slot", "Each recent change of a holding"),
            List.of("history", "UPDATE history SET label = ''", "The leaves of each packed tree"));

    private final ChainGenerator generator = new ChainGenerator(ChainShape.small(3));
    private final List<ForgedBlock> blocks =
            Stream.generate(generator::next).limit(BLOCKS).toList();
    private final TestWriter index = new TestWriter();

    @BeforeAll
    void load() {
        index.writer().startAtGenesis(generator.genesis(), false);
        index.append(blocks.subList(0, 25)).append(blocks.subList(25, BLOCKS));
    }

    @AfterAll
    void close() {
        index.close();
    }

    @Test
    void aSoundIndexIsSoundWhereverTheRangesEndAndNoSnapshotSpansTwo() {
        List<Long> progress = new ArrayList<>();
        List<Verifier.Check> checks = Verifier.run(index.url, 8, (checked, inAll) -> {
            progress.add(checked);
            assertThat(inAll).isEqualTo(BLOCKS + 1);
            long open = Sessions.read(
                    index.url,
                    sql -> sql.fetchSingle(
                                    "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND state = 'idle in transaction'")
                            .get(0, Long.class));
            assertThat(open).isZero();
        });
        assertThat(checks).allMatch(check -> check.checked() && check.breaches() == 0);
        assertThat(progress).isSorted().hasSizeGreaterThan(12).endsWith(BLOCKS + 1L);
    }

    @Test
    void eachInvariantFindsItsBreach() {
        Set<String> untried =
                verify().stream().map(Verifier.Check::invariant).collect(Collectors.toCollection(HashSet::new));
        // LedgerVerifiedTest tries these.
        LedgerAudit.statements().forEach(untried::remove);
        for (List<String> damage : DAMAGES) {
            List<String> broken =
                    Damages.brokenBy(index, damage.get(0), () -> index.execute(damage.get(1)), ROWS_TO_A_RANGE);
            assertThat(broken).as(damage.get(1)).anyMatch(statement -> statement.startsWith(damage.get(2)));
            untried.removeIf(statement -> statement.startsWith(damage.get(2)));
        }
        assertThat(untried).isEmpty();
    }

    @Test
    void anOutputThatIsBothSpentAndUnspentIsABreach() {
        StoredOutput spent = new StoredTree(index.url, "tx_input")
                .entries().stream()
                        .map(NamedOutput::of)
                        .filter(NamedOutput::isSpent)
                        .findFirst()
                        .orElseThrow()
                        .output();
        String revive = "INSERT INTO utxo VALUES (%d, %d, NULL, NULL, %d, %d, %d, %b, %b, %d, '')"
                .formatted(
                        spent.position(),
                        spent.addressId(),
                        spent.index(),
                        spent.cborStart(),
                        spent.cborLength(),
                        spent.hasAssets(),
                        spent.locked(),
                        spent.lovelace());

        assertThat(Damages.brokenBy(index, "utxo", () -> index.execute(revive), ROWS_TO_A_RANGE))
                .anyMatch(statement -> statement.startsWith("Each output is stored once"));
    }

    /** The rollback comes while the trees are swept, or between two ranges. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aDeepRollbackAndNewBlocksMeanwhileAreNoBreachAndPutOffTheTrees(int checkedBefore) {
        try (TestWriter moving = new TestWriter()) {
            moving.writer().startAtGenesis(generator.genesis(), false);
            moving.append(blocks);
            Set<Long> totals = new LinkedHashSet<>();
            List<Verifier.Check> checks = Verifier.run(moving.url, ROWS_TO_A_RANGE, (checked, inAll) -> {
                totals.add(inAll);
                if (checked >= checkedBefore && totals.size() == 1) {
                    moving.rollBackTo(blocks.get(2).header().hash());
                    moving.append(blocks.subList(3, 35));
                }
            });

            assertThat(checks).allMatch(check -> check.breaches() == 0).anyMatch(check -> !check.checked());
            assertThat(totals).containsExactly(BLOCKS + 1L, 36L);
        }
    }

    @Test
    void forksBetweenAllTheStepsNeitherRaiseAnAlarmNorHideABreach() {
        ChainGenerator forking = new ChainGenerator(ChainShape.small(4));
        List<ForgedBlock> chain =
                new ArrayList<>(Stream.generate(forking::next).limit(30).toList());
        Random random = new Random(4);
        try (TestWriter moving = new TestWriter()) {
            moving.writer().startAtGenesis(forking.genesis(), false);
            moving.append(chain);
            Verifier.Progress fork = (checked, inAll) -> {
                int depth = 1 + random.nextInt(4);
                forking.undo(depth);
                chain.subList(chain.size() - depth, chain.size()).clear();
                List<ForgedBlock> branch =
                        Stream.generate(forking::next).limit(depth + 1L).toList();
                moving.switchTo(chain.get(chain.size() - 1).header().hash(), branch);
                chain.addAll(branch);
            };

            assertThat(Verifier.run(moving.url, 25, fork)).allMatch(check -> check.checked() && check.breaches() == 0);
            assertThat(chain).hasSizeGreaterThan(36);

            new StoredTree(moving.url, "received")
                    .change(List.of(), List.of(Fields.of(999_999, 0, 5).done()));
            assertThat(Verifier.run(moving.url, 100, fork))
                    .filteredOn(check -> check.breaches() > 0)
                    .singleElement()
                    .extracting(Verifier.Check::example)
                    .asString()
                    .startsWith("table received");
        }
    }

    @Test
    void duringAFirstSyncItSaysWhatItCouldNotCheck() {
        try (TestWriter unfinished = new TestWriter()) {
            unfinished.writer().startAtGenesis(generator.genesis(), true);
            unfinished.append(blocks);
            List<Verifier.Check> checks = Verifier.run(unfinished.url, (checked, inAll) -> {});
            assertThat(checks)
                    .allMatch(check -> check.breaches() == 0)
                    .extracting(Verifier.Check::checked)
                    .contains(true, false);

            unfinished.execute("UPDATE tx SET fee = fee + 1; UPDATE tx_input SET low = bound");
            assertThat(Verifier.run(unfinished.url, (checked, inAll) -> {}))
                    .filteredOn(check -> check.breaches() > 0)
                    .extracting(Verifier.Check::invariant)
                    .anyMatch(statement -> statement.startsWith("Each transaction's bytes"))
                    .anyMatch(statement -> statement.startsWith("The leaves"));
        }
    }

    private List<Verifier.Check> verify() {
        return Verifier.run(index.url, ROWS_TO_A_RANGE, (checked, inAll) -> {});
    }
}
