package dev.kedge.cli;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.files.Importer;
import dev.kedge.indexer.support.Preview;
import dev.kedge.indexer.support.Tables;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.EmbeddedPostgres;
import dev.kedge.store.Activity;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportTest {
    private static final Genesis PREPROD = PublicNetwork.PREPROD.genesis();
    private static final long BATCH = 100_000;

    @TempDir
    Path folder;

    private final TestIndex index = new TestIndex();

    @BeforeAll
    static void needsTheRealChain() {
        Preview.folder();
    }

    @AfterEach
    void close() {
        index.close();
    }

    @Test
    void startsMidChainOnlyWhenAskedTo() {
        Path partial = SharedChain.path("preprod-partial");
        assertThatThrownBy(() -> index.importFiles(PREPROD, false, BATCH, partial))
                .hasMessageContainingAll("01836.chunk", "--partial");
        assertThat(index.importFiles(PREPROD, true, BATCH, partial).blocks()).isEqualTo(913);
        index.assertSound();

        List<JsonNode> pages = index.http().pages("/v1/blocks?limit=1000");
        assertThat(pages.get(0).get("items")).hasSize(913);
        assertThat(pages.get(0).get("complete").asBoolean()).isFalse();
        JsonNode from = index.http().get("/v1/tip").ok().get("indexedFrom");
        assertThat(from.get("hash")).isEqualTo(pages.get(0).at("/items/0/hash"));
        assertThat(index.http()
                        .get("/v1/blocks?limit=1000&fromSlot=" + from.get("slot"))
                        .ok()
                        .get("complete")
                        .asBoolean())
                .isTrue();
        assertThat(index.importFiles(PREPROD, false, BATCH, partial).blocks()).isZero();
    }

    @Test
    void indexesTheWholeBlocksOfAChunkThatIsStillBeingWritten() {
        try (KedgeProcess kedge = new KedgeProcess(
                "import",
                SharedChain.path("preprod-torn"),
                "--network",
                "preprod",
                "--partial",
                "--db-url",
                index.url.withPassword())) {
            assertThat(kedge.succeed())
                    .contains("02019.chunk is unfinished", "10 more are in its index", "Imported 5 blocks");
        }
        assertThat(index.http().walk("/v1/blocks")).hasSize(5);
    }

    @Test
    void aGapKeepsWhatCameBeforeIt() {
        assertThatThrownBy(() -> importPreview(Preview.chunk(0), Preview.chunk(1), Preview.chunk(3)))
                .hasMessageContainingAll(
                        "00003.chunk does not continue the chain", "Blocks are missing", "kept up to", "height 431");
        assertThat(index.http().walk("/v1/blocks?limit=1000")).hasSize(432);
        assertThatThrownBy(() -> importPreview(Preview.chunk(3)))
                .hasMessageContaining("00003.chunk does not continue the chain");
        assertThat(importPreview(Preview.chunk(3), Preview.chunk(2)).blocks()).isEqualTo(432);
    }

    @Test
    void refusesAnotherNetwork() {
        assertThatThrownBy(() -> index.importFiles(PREPROD, false, BATCH, Preview.folder()))
                .hasMessageContaining("00000.chunk is not from preprod");
        assertThatThrownBy(() -> index.importFiles(Preview.GENESIS, true, BATCH, SharedChain.path("preprod-partial")))
                .hasMessageContaining("01836.chunk is not from preview");
        for (String mainnet : List.of("byron2.block", "mainnet-11544518.cbor")) {
            assertThatThrownBy(() ->
                            index.importFiles(Preview.GENESIS, true, BATCH, SharedChain.path("blocks/" + mainnet)))
                    .hasMessageContaining(mainnet + " is not from preview");
        }
        assertThat(index.writer().origin()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"3,true", "500,true", "1002,true", "3,false", "1002,false"})
    void aDamagedBlockIsNamedAndWhatCameBeforeItIsKept(int offset, boolean withIndex) throws IOException {
        Span tenth = Preview.blocksOf(1).get(9);
        byte[] bytes = tenth.source().clone();
        bytes[tenth.start() + offset] ^= 0x21;
        Files.write(folder.resolve("00001.chunk"), bytes);
        if (withIndex) {
            Files.copy(Preview.chunk(1).resolveSibling("00001.secondary"), folder.resolve("00001.secondary"));
        }
        assertThatThrownBy(() -> importPreview(Preview.chunk(0), folder))
                .hasMessageContainingAll(
                        "00001.chunk is damaged in the block at byte " + tenth.start(), "Replace the file");
        assertThat(index.http().get("/v1/tip").ok().get("height").asInt()).isEqualTo(216 + 8);
    }

    @Test
    void saysWhatIsWrongWithFilesThatHoldNoBlocks() throws IOException {
        assertThatThrownBy(() -> importPreview(folder)).hasMessageContaining(folder + " holds no blocks");
        Path notes = Files.writeString(folder.resolve("notes.txt"), "hello");
        assertThatThrownBy(() -> importPreview(notes)).hasMessageContaining("notes.txt is not a file of blocks");
        Path empty = Files.writeString(folder.resolve("empty.block"), "");
        assertThatThrownBy(() -> importPreview(empty)).hasMessageContaining("empty.block is not a file of blocks");
    }

    @Test
    void readsBlockFilesInAnyOrderAndAsEditorsSaveThem() throws IOException {
        List<Span> blocks = Preview.blocksOf(0);
        Files.write(folder.resolve("e.cbor"), blocks.get(0).copy());
        Files.writeString(
                folder.resolve("d.block"), "\ufeff" + blocks.get(1).hex().toUpperCase(Locale.ROOT) + "\r\n");
        Files.writeString(
                folder.resolve("c.hex"),
                "0x" + blocks.get(2).hex() + "\n" + blocks.get(3).hex(),
                StandardCharsets.UTF_16);
        Files.writeString(
                folder.resolve("b.hex"),
                "\ufeff" + blocks.get(4).hex().replaceAll(".{60}", "$0\n"),
                StandardCharsets.UTF_16LE);
        Files.write(
                folder.resolve("a.bin"),
                new CborWriter().embedded(blocks.get(5).copy()).toBytes());
        assertThat(importPreview(folder).blocks()).isEqualTo(6);
    }

    @Test
    void anUnknownEraStopsIndexingAndTurnsHealthRedWhileReadsGoOn() throws IOException {
        Path later = Files.write(
                folder.resolve("later.cbor"),
                new CborWriter().array(2).number(9).array(0).toBytes());
        assertThatThrownBy(() -> importPreview(Preview.chunk(0), later))
                .hasMessageContainingAll("later.cbor", "tag 9", "Upgrade Kedge");
        Http.Answer health = index.http().get("/health/ready");
        assertThat(health.status()).isEqualTo(503);
        assertThat(health.body().get("detail").asText()).contains("tag 9");
        assertThat(index.http().walk("/v1/blocks")).hasSize(216);
    }

    @Test
    void servesNoListFromAHalfBuiltIndex() {
        index.writer().startAtGenesis(Preview.GENESIS, true);
        Http.Answer early = index.http().get("/v1/addresses");
        assertThat(List.of(early.status(), early.code())).containsExactly(503, "not_ready");
        assertThat(early.raw().headers().firstValue("Retry-After")).isPresent();
        assertThat(index.http().get("/v1/tip").ok().at("/sync/state").asText()).isEqualTo("building");
        index.writer().buildIndexes();
        assertThat(index.http().walk("/v1/addresses")).hasSameSizeAs(Preview.GENESIS.funds());
    }

    @Test
    void killedWhileCopyingAndWhileBuildingIndexesItEndsWithTheSameTables() throws SQLException {
        Path data = folder.resolve("data");
        Object[] command = {"import", Preview.folder(), "--network", "preview", "--data-dir", data};
        for (int kill = 0; kill < 2; kill++) {
            try (KedgeProcess kedge = new KedgeProcess(command)) {
                kedge.awaitOutput("Imported to height");
                try (EmbeddedPostgres postgres = EmbeddedPostgres.open(data)) {
                    eventually(() -> Activity.count(
                                    postgres.url(), "backend_type = 'client backend' AND backend_xid IS NOT NULL")
                            > 0);
                }
                kill(kedge);
            }
        }
        try (EmbeddedPostgres postgres = EmbeddedPostgres.open(data);
                Connection holder = postgres.url().connect()) {
            // The import builds other indexes first, and cannot end while this row is locked.
            Sessions.sql(holder).execute("BEGIN; SELECT FROM deferred_index WHERE name = 'utxo_stake_read' FOR UPDATE");
            int deferred = deferredIndexes(postgres.url());
            try (KedgeProcess kedge = new KedgeProcess(command)) {
                kedge.awaitOutput("Building");
                eventually(() -> deferredIndexes(postgres.url()) < deferred);
                // The import is then the folder's last user, and leaves its server running.
                postgres.close();
                kill(kedge);
            }
        }
        new KedgeProcess(command).succeed();
        try (EmbeddedPostgres postgres = EmbeddedPostgres.open(data)) {
            assertThat(Tables.of(postgres.url())).isEqualTo(Preview.tables());
            TestIndex.assertSound(postgres.url());
        }
    }

    private static void kill(KedgeProcess kedge) {
        kedge.sigkill();
        assertThat(kedge.output()).doesNotContain("The tip is");
    }

    private static int deferredIndexes(DatabaseUrl url) {
        return Sessions.read(url, sql -> sql.fetchCount(DSL.table("deferred_index")));
    }

    private Importer.Result importPreview(Path... paths) {
        return index.importFiles(Preview.GENESIS, false, BATCH, paths);
    }
}
