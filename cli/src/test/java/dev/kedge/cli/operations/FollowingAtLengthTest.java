package dev.kedge.cli.operations;

import static dev.kedge.indexer.support.Following.awaitTip;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.Preview;
import dev.kedge.indexer.support.Tables;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.postgres.EmbeddedPostgres;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.simulator.relay.RelayChain;
import dev.kedge.simulator.relay.Script;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Long runs, each of which must end with the tables of a clean import. */
class FollowingAtLengthTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theRealChainThroughARelayEqualsItsImport(boolean local) throws Exception {
        RelayChain chain = new RelayChain();
        for (int chunk = 0; chunk < 270; chunk++) {
            chain.appendFile(Preview.chunk(chunk), Preview.GENESIS.network().blockReader());
        }
        try (TestIndex index = new TestIndex();
                Relay relay = local ? Relay.onSocket(folder.resolve("socket"), chain, 2) : Relay.onPort(0, chain, 2)) {
            if (local) {
                // A snapshot and then the node is the quick way to a full index.
                index.importFiles(Preview.GENESIS, false, 1 << 20, Preview.chunk(0), Preview.chunk(1));
            }
            try (Follower follower = new Following(Preview.GENESIS, relay).into(index)) {
                awaitTip(index.url, chain.tip().point().hash());
            }
            assertThat(index.tables()).isEqualTo(Preview.tables());
            assertThat(relay.script().deepestPipeline()).isBetween(10, 300);
            assertThat(relay.script().longestRange()).isEqualTo(local ? 0 : 200);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void hundredsOfForksHangUpsAndRestarts(boolean local) throws Exception {
        Random random = new Random(local ? 11 : 12);
        ChainShape shape = ChainShape.small(random.nextLong()).withEpochLength(600);
        int k = shape.securityParameter();
        try (TestIndex index = new TestIndex();
                TestNode node = new TestNode(shape, local ? folder.resolve("socket") : null).grow(k + 5)) {
            Following following = Following.of(node).batchBytes(local ? 20_000 : 1 << 20);
            Follower follower = following.into(index);
            int forksOverBoundaries = 0;
            for (int fork = 0; fork < 200; fork++) {
                int depth = fork % 4 == 0 ? 1 + fork / 4 % k : 1 + random.nextInt(2);
                int trouble = random.nextInt(12);
                if (trouble == 0) {
                    follower.close();
                } else if (trouble == 1) {
                    node.relay.script().cause(Script.Fault.HANG_UP_BEFORE_BODY);
                }
                long forkSlot =
                        node.blocks.get(node.blocks.size() - depth - 1).header().slot();
                forksOverBoundaries +=
                        forkSlot / shape.epochLength() < node.tip().slot() / shape.epochLength() ? 1 : 0;
                node.fork(depth, depth + random.nextInt(3));
                if (trouble == 0) {
                    follower = following.into(index);
                } else if (trouble == 2) {
                    node.relay.hangUp();
                }
                // Now and then the next fork comes while this one is still on its way.
                if (random.nextInt(5) > 0) {
                    awaitTip(index.url, node.tip().hash());
                }
            }
            awaitTip(index.url, node.grow(1).tip().hash());
            follower.close();
            int orphans = Sessions.read(index.url, sql -> sql.fetchCount(DSL.table("orphan")));
            assertThat(orphans).isGreaterThan(400);
            assertThat(forksOverBoundaries).isGreaterThan(10);
            TestIndex.assertLedgerFollows(index.url);
            assertThat(index.tables()).isEqualTo(imported(node));
            index.assertSound();
        }
    }

    @Test
    void theRealProcessKilledAtRandomMoments() throws Exception {
        Random random = new Random(3);
        ChainShape shape = ChainShape.small(3);
        Path data = folder.resolve("data");
        try (TestNode node = new TestNode(shape, null).grow(3_000)) {
            Object[] command = {
                "run",
                "--relay",
                node.relay.address(),
                "--node-config",
                ChainFiles.writeConfig(folder, shape),
                "--data-dir",
                data,
                "--port",
                0
            };
            for (String moment : List.of("Following", "Building", "Rolled back", "Rolled back")) {
                try (KedgeProcess kedge = new KedgeProcess(command)) {
                    kedge.awaitOutput("Following");
                    for (int more = 1 + random.nextInt(10);
                            more > 0;
                            more -= kedge.output().contains(moment) ? 1 : 0) {
                        int depth = 1 + random.nextInt(5);
                        node.fork(depth, depth + 1);
                        Thread.sleep(random.nextInt(40));
                        assertThat(node.blocks.size())
                                .as("it never said %s: %s", moment, kedge.output())
                                .isLessThan(9_000);
                    }
                    kedge.sigkill();
                }
            }
            try (KedgeProcess kedge = new KedgeProcess(command);
                    EmbeddedPostgres postgres = EmbeddedPostgres.open(data)) {
                Http http = kedge.http();
                awaitTip(postgres.url(), node.tip().hash());
                assertThat(http.get("/v1/tip").ok().get("hash").asText())
                        .isEqualTo(node.tip().hash().hex());
                assertThat(kedge.sigterm().succeed()).doesNotContain("Exception");
                assertThat(Tables.of(postgres.url())).isEqualTo(imported(node));
                TestIndex.assertSound(postgres.url());
                TestIndex.assertLedgerFollows(postgres.url());
            }
        }
    }

    private Map<String, String> imported(TestNode node) throws IOException {
        Path files = Files.createTempDirectory(folder, "chain");
        try (ChainFiles.Chunks chunks =
                new ChainFiles.Chunks(files, node.genesis().network())) {
            for (ForgedBlock block : node.blocks) {
                chunks.add(block);
            }
        }
        try (TestIndex clean = new TestIndex()) {
            clean.importFiles(node.genesis(), false, 8 << 20, files);
            return clean.tables();
        }
    }
}
