package dev.kedge.e2e.operations;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.Tables;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.simulator.audit.Auditor;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainShape;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A chain that keeps time with the clock and forks, and what it takes to run Kedge on it and to check its answers. */
final class LiveChain implements AutoCloseable {
    /** Rewards are paid from the start, and many forks undo a boundary. */
    private static final int EPOCH_LENGTH = 200;

    final TestNode node;
    private final Path config;
    private final Random random = new Random(8);
    private Auditor auditor;

    LiveChain(Path folder) {
        ChainShape shape = ChainShape.small(8)
                .withEpochLength(EPOCH_LENGTH)
                .withStart(Instant.now().minusSeconds(600));
        node = new TestNode(shape, null).grow(30);
        config = ChainFiles.writeConfig(folder, shape);
    }

    KedgeProcess run(String url) {
        return new KedgeProcess(
                "run",
                "--relay",
                node.relay.address(),
                "--node-config",
                config,
                "--db-url",
                url,
                "--port",
                0,
                "--max-tip-age",
                100_000);
    }

    void audit(Http... instances) {
        auditor = new Auditor(
                node.ledger,
                Stream.of(instances).map(Http::base).toList(),
                3,
                Duration.ofMillis(10),
                Duration.ofMinutes(5));
    }

    long count(Auditor.Event event) {
        return auditor.count(event);
    }

    /** Forks, again and again, until something holds. */
    void moveUntil(BooleanSupplier condition) {
        eventually(() -> {
            int depth = random.nextInt(4);
            node.fork(depth, depth + 1);
            Thread.sleep(50);
            assertThat(auditor.faults()).isEmpty();
            return condition.getAsBoolean();
        });
    }

    /** Moves until there have been this many more. */
    void moveFor(int more, Auditor.Event event) {
        long goal = count(event) + more;
        moveUntil(() -> count(event) >= goal);
    }

    /** With no help, the instance gets to the tip and turns green. */
    void awaitRecovery(Http instance) {
        eventually(() -> instance.get("/v1/tip")
                        .body()
                        .path("hash")
                        .asText()
                        .equals(node.tip().hash().hex())
                && instance.get("/health/ready").status() == 200);
    }

    void assertLikeACleanRun(DatabaseUrl url) {
        Following.awaitTip(url, node.tip().hash());
        assertThat(Tables.of(url)).isEqualTo(node.cleanTables());
        TestIndex.assertSound(url);
        TestIndex.assertLedgerFollows(url);
    }

    void endAudit() throws InterruptedException {
        if (auditor != null) {
            auditor.close();
            assertThat(auditor.faults()).isEmpty();
        }
    }

    @Override
    public void close() throws IOException, InterruptedException {
        try (node) {
            endAudit();
        }
    }
}
