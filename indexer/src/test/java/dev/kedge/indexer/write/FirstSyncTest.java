package dev.kedge.indexer.write;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.Preview;
import dev.kedge.indexer.support.StoredTree;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.simulator.relay.RelayChain;
import dev.kedge.store.blocks.StoredBlocks;
import dev.kedge.store.holdings.HoldingEntries;
import dev.kedge.store.holdings.HoldingWindow;
import dev.kedge.store.network.StoredOrigin;
import dev.kedge.store.network.SyncState;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What ends a first sync, and what does not. */
class FirstSyncTest {
    private final TestWriter index = new TestWriter();

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        index.close();
    }

    @Test
    void aRollbackBuildsOnlyWhatUndoingNeeds() throws Exception {
        try (TestNode node = new TestNode(1).grow(40)) {
            index.writer().startAtGenesis(node.genesis(), true);
            index.append(node.blocks.subList(0, 20)).append(node.blocks.subList(20, 40));

            index.rollBackTo(node.fork(7, 12).blocks.get(32).header().hash());
            index.append(node.blocks.subList(33, 45));

            assertThat(deferred()).isNotEmpty().allMatch(name -> name.endsWith("_read"));
            index.writer().buildIndexes();
            assertThat(index.tables()).isEqualTo(node.cleanTables());
            index.assertSound();
        }
    }

    @Test
    void itLeavesUnspentOutputsToBeVacuumedByANumberOfRowsAndNotByAShare() {
        index.writer().startAtGenesis(new TestChain().genesis, true);
        index.writer().buildIndexes();

        List<String> options = Sessions.read(
                index.url,
                sql -> sql.fetch("SELECT unnest(reloptions) FROM pg_class WHERE oid = 'utxo'::regclass")
                        .getValues(0, String.class));
        assertThat(options).contains("autovacuum_vacuum_scale_factor=0", "autovacuum_vacuum_threshold=20000");
    }

    @Test
    void theWriterWaitsForAnIndexThatAnotherSessionBuildsWhateverTheServersDefaults() throws Exception {
        index.execute("""
                DO $$ BEGIN
                    EXECUTE format('ALTER DATABASE %I SET lock_timeout = 1', current_database());
                    EXECUTE format('ALTER DATABASE %I SET default_transaction_isolation = serializable', current_database());
                END $$""");
        index.writer().startAtGenesis(new TestChain().genesis, true);
        try (Connection other = Sessions.connect(index.url)) {
            other.setAutoCommit(false);
            DSLContext sql = Sessions.sql(other);
            sql.execute(sql.fetchSingle("DELETE FROM deferred_index WHERE name = 'tx_hash_read' RETURNING definition")
                    .get(0, String.class));
            CompletableFuture<Void> building = CompletableFuture.runAsync(index.writer()::buildIndexes);
            eventually(
                    () -> building.isDone()
                            || Sessions.read(
                                    index.url,
                                    own -> own.fetchExists(
                                            DSL.table("pg_stat_activity"),
                                            DSL.condition(
                                                    "datname = current_database() AND wait_event_type = 'Lock' AND clock_timestamp() - query_start > '50 ms'"))));
            other.commit();
            building.get();
        }
        assertThat(deferred()).isEmpty();
    }

    @Test
    void theServerEndsASecondSessionThatFreezesInATransaction() throws Exception {
        index.writer().startAtGenesis(new TestChain().genesis, true);
        index.execute("""
                CREATE TABLE seen (idle_limit text);
                INSERT INTO deferred_index VALUES
                    ('a_probe', 'INSERT INTO seen SELECT current_setting(''idle_in_transaction_session_timeout'')')""");
        try (Connection other = Sessions.connect(index.url)) {
            DSLContext sql = Sessions.sql(other);
            // This holds the writer up, so that the second session takes the probe.
            sql.execute("BEGIN; SELECT FROM deferred_index WHERE name = 'utxo_stake_read' FOR UPDATE");
            CompletableFuture<Void> building = CompletableFuture.runAsync(index.writer()::buildIndexes);
            eventually(() -> sql.fetch("TABLE seen").isNotEmpty());
            assertThat(sql.fetchValue("TABLE seen")).isEqualTo("30s");
            sql.execute("COMMIT");
            building.get();
        }
    }

    @Test
    void leavesAreMadeOfManyBatches() throws Exception {
        try (TestNode node = new TestNode(1).grow(30);
                TestWriter inOneBatch = new TestWriter()) {
            inOneBatch.writer().startAtGenesis(node.genesis(), true);
            inOneBatch.append(node.blocks).writer().buildIndexes();
            index.writer().startAtGenesis(node.genesis(), true);
            node.blocks.forEach(index::append);
            index.writer().buildIndexes();

            assertThat(new StoredTree(index.url, "history").leaves())
                    .isEqualTo(new StoredTree(inOneBatch.url, "history").leaves())
                    .isGreaterThan(1);
            assertThat(index.tables()).isEqualTo(node.cleanTables());
        }
    }

    @ParameterizedTest
    @CsvSource({"2000, true", "7, false"})
    void aFailedImportEndsItOnlyNearTheChainsClock(int hoursAgo, boolean goesOn) throws Exception {
        ChainShape shape = ChainShape.small(1)
                .withMeanTransactions(0.1)
                .withStart(Instant.now().minus(Duration.ofHours(hoursAgo)));
        try (TestNode node = new TestNode(shape, null).grow(1_200)) {
            Path start = fileOf("start", node.blocks.subList(0, 1_100));
            Path afterAGap = fileOf("rest", node.blocks.subList(1_101, 1_200));

            assertThatThrownBy(() -> index.importFiles(node.genesis(), false, 1 << 20, start, afterAGap))
                    .hasMessageContaining("does not continue the chain")
                    .matches(failure -> failure.getMessage().contains("`kedge upgrade`") == goesOn);
            assertThat(index.writer().firstSync().isUnderWay()).isEqualTo(goesOn);

            index.importFiles(
                    node.genesis(), false, 1 << 20, afterAGap, fileOf("gap", node.blocks.subList(1_100, 1_101)));
            assertThat(index.tables()).isEqualTo(node.cleanTables());
            index.assertSound();
        }
    }

    @Test
    void aShortIndexThatWasServedCanGoBackToIt() throws Exception {
        try (TestNode node = new TestNode(1).grow(160)) {
            index.writer().startAtGenesis(node.genesis(), false);
            index.append(node.blocks.subList(0, 20)).writer().firstSync().restartIfShort();
            assertThat(deferred()).contains("utxo_stake_read");

            index.importFiles(node.genesis(), false, 1 << 20, fileOf("all", node.blocks));
            long horizon = Sessions.read(index.url, HoldingWindow::read).horizon();
            assertThat(new StoredTree(index.url, "holding").entries())
                    .as("entries that ended below the window")
                    .isNotEmpty()
                    .noneMatch(entry -> HoldingEntries.hasEndedBy(entry, horizon));
            assertThat(index.tables()).isEqualTo(node.cleanTables());
            index.assertSound();
        }
    }

    @Test
    void aShortIndexOfAPublicNetworksPastGoesBackToItForAThousandBlocks() throws Exception {
        RelayChain chain = previewAheadOfAShortIndex(Preview.chunk(1));
        try (Relay relay = Relay.onPort(0, chain, Preview.GENESIS.network().magic());
                Follower follower = new Following(Preview.GENESIS, relay).into(index)) {
            Following.awaitTip(index.url, chain.tip().point().hash());
        }
        assertThat(hasPutOffIndexes()).isTrue();
    }

    @Test
    void aShortIndexThatCannotReadTheNextBlockStaysServed() throws Exception {
        Path second = Files.write(folder.resolve("second.chunk"), Files.readAllBytes(Preview.chunk(1)));
        RelayChain chain = previewAheadOfAShortIndex(second);
        // The relay has mapped the file, and now sends its first block as one of an unknown era.
        try (FileChannel file = FileChannel.open(second, StandardOpenOption.WRITE)) {
            file.write(ByteBuffer.wrap(new byte[] {9}), 1);
        }
        try (Relay relay = Relay.onPort(0, chain, Preview.GENESIS.network().magic());
                Follower follower = new Following(Preview.GENESIS, relay).into(index)) {
            eventually(() -> String.valueOf(
                            Sessions.read(index.url, SyncState::read).fault())
                    .contains("Upgrade Kedge"));
        }
        assertThat(hasPutOffIndexes()).isFalse();
    }

    @Test
    void aShortIndexThatCannotStoreTheNextBlockStaysServed() throws Exception {
        RelayChain chain = previewAheadOfAShortIndex(Preview.chunk(1));
        index.execute("ALTER TABLE block ADD CHECK (false) NOT VALID");
        try (Relay relay = Relay.onPort(0, chain, Preview.GENESIS.network().magic());
                Follower follower = new Following(Preview.GENESIS, relay).into(index)) {
            eventually(() -> Sessions.read(index.url, SyncState::read).fault() != null);
        }
        assertThat(hasPutOffIndexes()).isFalse();
    }

    @Test
    void theTipOfANodeThatIsItselfSyncingDoesNotEndIt() throws Exception {
        Genesis preview = PublicNetwork.PREVIEW.genesis();
        Path chunks = SharedChain.path("preview/immutable");
        RelayChain chain = new RelayChain();
        try (Relay relay = Relay.onPort(0, chain, preview.network().magic());
                Follower follower = new Following(preview, relay).into(index)) {
            eventually(() -> Sessions.read(index.url, StoredOrigin::read).isPresent());
            for (String chunk : List.of("00000.chunk", "00001.chunk")) {
                chain.appendFile(chunks.resolve(chunk), preview.network().blockReader());
                Hash tip = chain.tip().point().hash();
                eventually(() -> Sessions.read(index.url, sql -> new StoredBlocks(sql).withHash(tip))
                        .isPresent());
            }
            assertThat(deferred()).contains("utxo_stake_read");
            assertThat(follower.caughtUp()).isNotDone();
        }
    }

    /** Imports preview's first chunk, and from then on notes every B-tree that is put off. */
    private RelayChain previewAheadOfAShortIndex(Path secondChunk) throws Exception {
        RelayChain chain = new RelayChain();
        for (int chunk = 0; chunk < 6; chunk++) {
            chain.appendFile(
                    chunk == 1 ? secondChunk : Preview.chunk(chunk),
                    Preview.GENESIS.network().blockReader());
        }
        index.importFiles(Preview.GENESIS, false, 1 << 20, Preview.chunk(0));
        assertThat(deferred()).isEmpty();
        index.execute("""
                CREATE TABLE put_off AS SELECT name FROM deferred_index;
                CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO put_off VALUES (NEW.name); RETURN NULL; END';
                CREATE TRIGGER note AFTER INSERT ON deferred_index FOR EACH ROW EXECUTE FUNCTION note()""");
        return chain;
    }

    private boolean hasPutOffIndexes() {
        return Sessions.read(index.url, sql -> sql.fetchExists(DSL.table("put_off")));
    }

    private Path fileOf(String name, List<ForgedBlock> blocks) throws IOException {
        Path file = folder.resolve(name + ".cbor");
        try (OutputStream out = Files.newOutputStream(file)) {
            for (ForgedBlock block : blocks) {
                out.write(block.cbor());
            }
        }
        return file;
    }

    private List<String> deferred() {
        return Sessions.read(
                index.url, sql -> sql.fetch("SELECT name FROM deferred_index").getValues(0, String.class));
    }
}
