package dev.kedge.e2e;

import static dev.kedge.e2e.support.ClientRecords.assertHolds;
import static dev.kedge.indexer.support.Following.awaitTip;
import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestAuthorizer;
import dev.kedge.api.support.TestIndex;
import dev.kedge.client.Block;
import dev.kedge.client.KedgeClient;
import dev.kedge.client.Page;
import dev.kedge.client.Query;
import dev.kedge.client.RolledBackException;
import dev.kedge.client.examples.PolicyAssets;
import dev.kedge.client.examples.ScriptCredentials;
import dev.kedge.client.examples.WalletHistory;
import dev.kedge.e2e.support.PrefixProxy;
import dev.kedge.e2e.support.Printed;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.TestNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The client and its examples against a real index that follows a forking node. */
class ClientTest {
    private final TestIndex index = new TestIndex();
    private final TestNode node = new TestNode(10).grow(40);
    private final Follower follower = node.followedBy(index);
    private final Http http = index.http();
    private final KedgeClient kedge = KedgeClient.at(http.base());
    private final String address = node.generator.cast().busiestAddress().toString();

    @AfterEach
    void close() throws Exception {
        try (index;
                node) {
            follower.close();
        }
    }

    @Test
    void theWalletFollowsHundredsOfForksIsStoppedAndResumedAndEndsEqualToTheList(@TempDir Path folder)
            throws Exception {
        Path file = folder.resolve("wallet");
        Random random = new Random(10);
        int rowsTaken = 0;
        Wallet wallet = new Wallet(file);
        for (int fork = 0; fork < 200; fork++) {
            boolean stops = fork % 20 == 7;
            if (stops) {
                wallet.stop();
            }
            List<String> before = history();
            int depth = 1 + random.nextInt(fork % 10 == 0 ? 12 : 3);
            awaitTip(
                    index.url, node.fork(depth, depth + random.nextInt(2)).tip().hash());
            if (stops) {
                wallet = new Wallet(file);
            }
            // Now and then the next fork comes before it has caught up.
            if (random.nextInt(4) > 0) {
                List<String> now = history();
                eventually(() -> stored(file).equals(now));
                rowsTaken += now.containsAll(before) ? 0 : 1;
            }
        }
        eventually(() -> stored(file).equals(history()));
        wallet.stop();
        assertThat(rowsTaken).as("forks that took rows").isGreaterThan(80);
    }

    @Test
    void everyRecordHoldsEveryFieldOfItsItemExactly() {
        KedgeClient stingy = KedgeClient.at(index.http(3).base());
        Map<String, Query<?>> lists = Map.of(
                "blocks?",
                kedge.blocks(),
                "addresses?",
                kedge.addresses(),
                "assets?include=supply",
                kedge.assets().include("supply"),
                "mints?",
                kedge.mints(),
                "utxos?sort=-lovelace",
                kedge.utxos().sort("-lovelace"),
                "credentials?type=script",
                stingy.credentials().with("type", "script"),
                "transactions?include=cbor,inputs,outputs,metadata&address=" + address,
                kedge.transactions().address(address).include("cbor", "inputs", "outputs", "metadata"));
        lists.forEach((path, query) -> {
            List<JsonNode> items = http.walk("/v1/" + path);
            List<?> rows = query.pageSize(17).stream().toList();
            assertThat(rows)
                    .as(path)
                    .isNotEmpty()
                    .hasSameSizeAs(items)
                    .isEqualTo(query.collect().items());
            IntStream.range(0, rows.size()).forEach(i -> assertHolds(rows.get(i), items.get(i)));
        });
        assertThat(stingy.credentials().with("type", "script").pages().map(Page::items))
                .anyMatch(List::isEmpty);
        assertHolds(
                kedge.balance(address),
                http.get("/v1/balance?address=" + address).ok());
        String first = node.blocks.get(0).header().hash().hex();
        assertHolds(
                kedge.balanceOf(address).until(first).get(),
                http.get("/v1/balance?until=" + first + "&address=" + address).ok());
        assertThat(kedge.block("0").orElseThrow().hash()).isEqualTo(first);
        assertThat(kedge.tip().height()).isEqualTo(39);
        assertThat(kedge.asset(kedge.assets().page().items().get(0).fingerprint())
                        .orElseThrow()
                        .supply())
                .isNotNull();
        assertThat(kedge.transaction(history().get(3).split(" ", 2)[1])
                        .orElseThrow()
                        .outputs())
                .isNotEmpty();
        assertThat(kedge.transaction("0".repeat(64))).isEmpty();
        assertThatThrownBy(() -> kedge.transactions().address().page()).hasMessageContaining("`address` is empty");
    }

    @Test
    void aStreamThatHasHandedOutDeadRowsThrowsWithTheForkPoint() {
        Query<Block> newestFirst = kedge.blocks().sort("-chain").pageSize(5);
        Iterator<Block> blocks = newestFirst.stream().iterator();
        IntStream.range(0, 5).forEach(i -> blocks.next());
        awaitTip(index.url, node.fork(2, 3).tip().hash());
        assertThatThrownBy(blocks::next).isInstanceOfSatisfying(RolledBackException.class, rollback -> {
            assertThat(rollback.forkPoint().orElseThrow().hash())
                    .isEqualTo(node.blocks.get(37).header().hash().hex());
            assertThat(newestFirst.stream(rollback.resumeCursor().orElseThrow()).map(Block::height))
                    .startsWith(34L)
                    .hasSize(35);
        });
    }

    @Test
    void collectingRecoversFromForksByItself() {
        try (TestAuthorizer hook = new TestAuthorizer()) {
            KedgeClient watched = KedgeClient.at(
                    index.http(10_000, "anonymous: {}\n" + hook.rule(20_000)).base());
            for (Function<KedgeClient, Query<?>> list : List.<Function<KedgeClient, Query<?>>>of(
                    client -> client.blocks().sort("-chain"), KedgeClient::utxos)) {
                // The authorizer is only a way to fork between two pages.
                hook.does((question, exchange) -> {
                    if (hook.questions.size() == 2) {
                        awaitTip(index.url, node.fork(3, 3).tip().hash());
                    }
                    TestAuthorizer.allowing((asked, item) -> true).answer(question, exchange);
                });
                var collected = list.apply(watched).pageSize(10).collect();
                assertThat(hook.questions).hasSizeGreaterThan(2);
                assertThat(kedge.block(collected.until().hash())).isPresent();
                assertThat(collected)
                        .isEqualTo(list.apply(kedge)
                                .until(collected.until().hash())
                                .collect());
            }
        }
    }

    @Test
    void aUrlMayEndInV1AndAWrongOneNeverMakesABlockAbsent() throws IOException {
        try (PrefixProxy proxy = new PrefixProxy("/v1", http)) {
            for (String url : List.of(http.base() + "/v1", http.base() + "/v1/", proxy.base())) {
                assertThat(KedgeClient.at(url).block("3")).as(url).isPresent();
                assertThat(KedgeClient.at(url).block("999")).as(url).isEmpty();
            }
        }
        assertThatThrownBy(() -> KedgeClient.at(http.base() + "/v1/blocks").block("3"))
                .hasMessageContaining("the server's own URL");
    }

    @Test
    void theOtherExamplesPrintTheirLists() {
        String policy = node.generator.cast().policies().get(0).hex();
        List<String> assets = http.walk("/v1/assets?include=supply&policy=" + policy).stream()
                .map(asset -> asset.get("fingerprint").asText() + " "
                        + asset.get("supply").asText())
                .toList();
        assertThat(printedBy(() -> PolicyAssets.main(new String[] {http.base(), policy})))
                .startsWith(assets.toArray(String[]::new))
                .endsWith("as of block 39")
                .hasSize(assets.size() + 1);
        assertThat(printedBy(() -> ScriptCredentials.main(new String[] {http.base()})))
                .isNotEmpty()
                .isEqualTo(http.walk("/v1/credentials?type=script&confirmations=2", "/hash"));
    }

    private final class Wallet {
        private final ExecutorService thread = Executors.newSingleThreadExecutor();
        private final Future<?> ended;

        Wallet(Path file) {
            ended = thread.submit(() -> {
                WalletHistory.main(new String[] {http.base(), address, file.toString()});
                return null;
            });
        }

        void stop() throws Exception {
            thread.shutdownNow();
            ended.get(1, TimeUnit.MINUTES);
        }
    }

    private List<String> history() {
        return kedge.transactions().address(address).pageSize(1_000).collect().items().stream()
                .map(tx -> tx.slot() + " " + tx.hash())
                .toList();
    }

    private static List<String> stored(Path file) throws IOException {
        return Files.exists(file) ? Files.readAllLines(file).stream().skip(1).toList() : List.of();
    }

    private static List<String> printedBy(Runnable example) {
        try (Printed printed = new Printed()) {
            example.run();
            return printed.text().lines().toList();
        }
    }
}
