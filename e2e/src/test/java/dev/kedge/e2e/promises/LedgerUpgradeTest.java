package dev.kedge.e2e.promises;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.TestDatabase;
import dev.kedge.store.ledger.StoredFault;
import dev.kedge.store.sql.SessionLock;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.upgrade.ReplayProgress;
import dev.kedge.store.upgrade.Upgrade;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An upgraded index ends with the ledger of a fresh import, whenever it is given what its format did not store. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LedgerUpgradeTest {
    private final LedgerChain chain = LedgerChain.earning();
    private final TestWriter fresh = chain.writeTo(new TestWriter());
    private TestIndex index;

    @TempDir
    Path folder;

    @AfterEach
    void drop() {
        index.close();
        TestDatabase.drop(index.url);
    }

    @AfterAll
    void close() {
        fresh.close();
    }

    /** The cut is k blocks below the tip, so the upgrade that resumes loads the ledger from its tables and crosses a boundary. */
    @Test
    void anUpgradeThatIsCutOffResumesWithItsGenesisFilesAndTheNoncesComeWithTheHeaders() throws Exception {
        index = OlderRecord.of(fresh.url, 2);
        cutOffAnUpgrade(chain.genesis);

        index.upgrade(null);

        assertThat(differingTables()).containsExactlyInAnyOrder("block_header", "nonce_gap", "epoch_nonce");
        index.assertSound();
        importFiles(chain.blocks().subList(0, 120));
        assertThat(index.tables().get("epoch_nonce")).startsWith("3 rows");
        importFiles(chain.blocks());
        assertThat(differingTables()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void genesisFilesThatComeLaterBuildTheLedger(boolean afterTheUpgrade) throws Exception {
        index = OlderRecord.of(fresh.url, 2);
        if (afterTheUpgrade) {
            index.upgrade(null);
            assertThat(fault().orElseThrow().reason()).contains("--node-config");
        } else {
            cutOffAnUpgrade(null);
        }

        index.upgrade(chain.genesis);

        importFiles(chain.blocks());
        assertThat(differingTables()).isEmpty();
    }

    @Test
    void anImportOfTheHeadersThatTheFirstFormatLacksBuildsTheLedger() throws Exception {
        index = OlderRecord.of(fresh.url, 1);
        index.upgrade(chain.genesis);
        importFiles(chain.blocks().subList(0, 120));
        index.upgrade(chain.genesis);
        assertThat(fault().orElseThrow().reason()).contains("kedge import");

        assertThat(new KedgeProcess("import", fileOf(chain.blocks()), "--db-url", index.url.withPassword()).succeed())
                .contains("The upgrade is complete");

        assertThat(differingTables()).isEmpty();
    }

    @Test
    void otherGenesisFilesReplaceThoseOfALedgerThatFollowsOnlyInARebuild() throws Exception {
        index = chain.writeTo(new TestIndex(TestDatabase.migrated()));
        Genesis other = new LedgerChain(
                        files -> files.withObject("/shelley/protocolParams").put("tau", 0.1))
                .genesis;

        index.upgrade(other);
        assertThat(differingTables()).isEmpty();

        new Upgrade(index.url, OptionalLong.empty(), TestWriter.A_FEW_BLOCKS).rebuild(other);
        assertThat(fault().orElseThrow().reason()).contains("is not the balance");

        index.upgrade(chain.genesis);
        assertThat(differingTables()).isEmpty();
    }

    private void cutOffAnUpgrade(Genesis genesis) throws SQLException {
        try (Connection olderWriter = index.url.connect()) {
            assertThat(SessionLock.WRITER.take(olderWriter, Duration.ZERO)).isTrue();
            try (RunningUpgrade upgrade = new RunningUpgrade(index.url, genesis)) {
                eventually(() -> ReplayProgress.read(index.url)
                        .filter(progress -> progress.height() == progress.tipHeight() - LedgerChain.K)
                        .isPresent());
            }
        }
    }

    private List<String> differingTables() {
        Map<String, String> expected = fresh.tables();
        Map<String, String> found = index.tables();
        assertThat(expected.get("reward_page")).doesNotStartWith("0 rows");
        assertThat(found.keySet()).isEqualTo(expected.keySet());
        return found.keySet().stream()
                .filter(table -> !found.get(table).equals(expected.get(table)))
                .toList();
    }

    private Optional<StoredFault> fault() {
        return Sessions.read(index.url, StoredFault::read);
    }

    private void importFiles(List<ForgedBlock> blocks) throws IOException {
        index.importFiles(chain.genesis, false, 1 << 20, fileOf(blocks));
    }

    private Path fileOf(List<ForgedBlock> blocks) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        blocks.forEach(block -> bytes.writeBytes(block.cbor()));
        return Files.write(folder.resolve("blocks.cbor"), bytes.toByteArray());
    }
}
