package dev.kedge.indexer.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.ledger.LedgerAudit;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.verify.Verifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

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
            List.of(
                    "history_run",
                    "INSERT INTO history_run VALUES (999999, " + LATE + ", '{1}')",
                    "Each history starts"),
            List.of(
                    "history_run",
                    "INSERT INTO history_run SELECT * FROM history_run ORDER BY last_position DESC LIMIT 1",
                    "The runs of a history"),
            List.of(
                    "history_run",
                    "UPDATE history_run SET entries[1] = entries[1] # 4 WHERE key_id = (SELECT min(address_id) FROM spent_output)",
                    "Histories hold exactly"),
            List.of(
                    "history_run",
                    "UPDATE history_run SET entries = entries[2:] WHERE key_id IN (SELECT id FROM address) AND cardinality(entries) > 9",
                    "Histories hold exactly"),
            List.of(
                    "history_run",
                    "UPDATE history_run SET entries = entries[2:] || entries[1] WHERE cardinality(entries) > 9",
                    "The runs of a history"),
            // In a range where that address moves nothing, so that only the range in which the run ends can tell.
            List.of("history_run", """
                    UPDATE history_run SET entries = history_entry(last_position, (SELECT min(position) FROM tx WHERE position > 0), 4) || entries
                    WHERE key_id = (SELECT max(address_id) FROM utxo)""", "Histories hold exactly"),
            List.of(
                    "address_link",
                    "DELETE FROM address_link WHERE credential_id = (SELECT max(stake_id) FROM spent_output)",
                    "Each address is linked"),
            List.of(
                    "utxo",
                    "INSERT INTO utxo SELECT position, address_id, payment_id, stake_id, index, 0, 0, false, false, 0, '' FROM spent_output WHERE level > 8 LIMIT 1",
                    "Each output is stored once"),
            List.of("spent_output", "UPDATE spent_output SET level = 0 WHERE level > 8", "Each output is stored once"),
            List.of(
                    "mint",
                    "UPDATE mint SET supply = supply + 1 WHERE position = (SELECT max(position) FROM mint)",
                    "Each supply"),
            List.of("delegation", "UPDATE delegation SET previous_id = NULL", "Each change of delegation"),
            List.of("certificate", "DELETE FROM certificate WHERE key_id < 0", "Each certificate"),
            List.of("datum", "INSERT INTO datum SELECT " + LATE + ", hash FROM datum LIMIT 1", "Each datum"),
            List.of(
                    "redeemer_datum",
                    "INSERT INTO redeemer_datum SELECT * FROM redeemer_datum LIMIT 1",
                    "Each redeemer datum"),
            List.of("script", "INSERT INTO script SELECT " + LATE + ", hash FROM script LIMIT 1", "Each script"),
            List.of("metadata_label", "UPDATE metadata_label SET entries = entries + 1", "Each metadata label"),
            List.of("metadata_label", "DELETE FROM metadata_label", "Each metadata label"),
            List.of("holding", "DELETE FROM holding WHERE role = 2 AND place = ''", "Each owner holds"),
            List.of(
                    "holding",
                    "INSERT INTO holding (owner_id, node, since, outputs, role, place, quantity) VALUES (999999, 0, 5, 1, 0, '', 1)",
                    "Each owner holds"),
            List.of(
                    "balance_mark",
                    "INSERT INTO balance_mark VALUES (999999, -1, 0, 0, 0, '\\xf4f6f6410101')",
                    "Each marked balance"),
            List.of(
                    "balance_mark",
                    "INSERT INTO balance_mark VALUES (1, 1::bigint << 40, 0, 0, 0)",
                    "No balance is marked"),
            List.of("holding", "UPDATE holding SET newest_index = newest_index + 1", "Each holding of an asset"),
            List.of("address", "UPDATE address SET first_paid = -(1::bigint << 60)", "No row is left"),
            List.of("block_tally", "UPDATE block_tally SET fees = fees + 1", "Each tally of blocks"),
            List.of(
                    "mint_tally",
                    "INSERT INTO mint_tally SELECT asset_id, position, 999 FROM mint LIMIT 1 ON CONFLICT (asset_id, position) DO UPDATE SET mints = 999",
                    "Each tally of mints"),
            List.of(
                    "reward_tally",
                    "INSERT INTO reward_tally VALUES (999999, " + LATE + ", -1, 0, 0)",
                    "What an account has withdrawn"),
            List.of("dex_event", "INSERT INTO dex_event VALUES (1, -(1::bigint << 60))", "No row is left"),
            List.of("projected_nft", "INSERT INTO projected_nft VALUES (1, -(1::bigint << 60))", "No row is left"),
            List.of("script_policy", "INSERT INTO script_policy VALUES (1, -(1::bigint << 60))", "No row is left"),
            List.of("guardrail_use", "INSERT INTO guardrail_use VALUES (1, -(1::bigint << 60))", "No row is left"),
            List.of("holding_output", "UPDATE holding_output SET stake_id = 999999", "Each listed output"),
            List.of("holding_output", "DELETE FROM holding_output WHERE node = 0", "The holders of each asset"));

    private final ChainGenerator generator = new ChainGenerator(ChainShape.small(3));
    private final List<ForgedBlock> blocks =
            Stream.generate(generator::next).limit(BLOCKS).toList();
    private final TestWriter index = new TestWriter();

    /** Writes the chain in two batches, so that runs of histories reach across ranges. */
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
            index.execute("CREATE TABLE sound AS TABLE %s; %s".formatted(damage.get(0), damage.get(1)));
            List<String> broken = verify().stream()
                    .filter(check -> check.breaches() > 0)
                    .map(Verifier.Check::invariant)
                    .toList();
            index.execute("TRUNCATE %1$s; INSERT INTO %1$s TABLE sound; DROP TABLE sound".formatted(damage.get(0)));
            assertThat(broken).as(damage.get(1)).anyMatch(statement -> statement.startsWith(damage.get(2)));
            untried.removeIf(statement -> statement.startsWith(damage.get(2)));
        }
        assertThat(untried).isEmpty();
    }

    @Test
    void aRollbackAndNewBlocksBetweenRangesAreNoBreach() {
        try (TestWriter moving = new TestWriter()) {
            moving.writer().startAtGenesis(generator.genesis(), false);
            moving.append(blocks);
            List<Long> totals = new ArrayList<>();
            List<Verifier.Check> checks = Verifier.run(moving.url, ROWS_TO_A_RANGE, (checked, inAll) -> {
                totals.add(inAll);
                if (totals.size() == 1) {
                    moving.rollBackTo(blocks.get(2).header().hash());
                    moving.append(blocks.subList(3, 50));
                }
            });
            assertThat(checks).allMatch(check -> check.breaches() == 0);
            assertThat(totals).startsWith(BLOCKS + 1L, 51L);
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
        }
    }

    private List<Verifier.Check> verify() {
        return Verifier.run(index.url, ROWS_TO_A_RANGE, (checked, inAll) -> {});
    }
}
