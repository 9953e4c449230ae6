package dev.kedge.e2e;

import static dev.kedge.e2e.support.Checkout.ROOT;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.support.Keys;
import dev.kedge.api.support.Payer;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.e2e.explorer.Browser;
import dev.kedge.e2e.support.Checkout;
import dev.kedge.e2e.support.EarningChain;
import dev.kedge.e2e.support.RestartedServer;
import dev.kedge.e2e.support.StandIn;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.GovernedChain;
import dev.kedge.indexer.support.Programs;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.simulator.chain.Cast;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Packs client-js, installs it outside the checkout, and runs its tests there against an index that follows a forking node. */
class TypeScriptClientTest {
    private static final Path SOURCES = ROOT.resolve("client-js");
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    static Path project;

    private static TestIndex index;
    private static TestNode node;
    private static Follower follower;

    @BeforeAll
    static void installAndStart() throws IOException {
        index = new TestIndex();
        node = new TestNode(10).grow(40);
        follower = node.followedBy(index);
        Checkout.assumeNodeModules();
        Programs.succeed(SOURCES, "npm", "pack", "--offline", "--no-update-notifier", "--pack-destination", project);
        Path packed;
        try (Stream<Path> files = Files.list(project)) {
            packed = files.findFirst().orElseThrow();
        }
        Files.writeString(project.resolve("package.json"), "{\"type\": \"module\"}");
        Programs.succeed(
                project, "npm", "install", "--offline", "--no-update-notifier", "--no-audit", "--no-fund", packed);
        try (Stream<Path> tests = Files.list(SOURCES.resolve("test"))) {
            for (Path test : tests.toList()) {
                Files.copy(test, project.resolve(test.getFileName()));
            }
        }
    }

    @AfterAll
    static void stop() throws Exception {
        follower.close();
        node.close();
        index.close();
    }

    @Test
    void itStaysExactThroughForks() throws IOException {
        Cast cast = node.generator.cast();
        List<String> wallet = Stream.of(
                        busiestKey(), cast.addresses().get(0), cast.addresses().get(1))
                .map(Object::toString)
                .toList();
        try (StandIn forking = new StandIn((path, body) -> fork(path))) {
            JSON.writeValue(
                    project.resolve("chain.json").toFile(),
                    Map.of("url", index.http().base(), "node", forking.base(), "wallet", wallet));
            assertPasses("forks.test.mjs");
        }
    }

    @Test
    void itsFollowersRideOutOutagesAndRefuseAnotherChain() throws IOException {
        try (TestIndex another = TestIndex.of(new TestChain());
                RestartedServer server = new RestartedServer();
                StandIn control = new StandIn((path, body) -> {
                    switch (path) {
                        case "/stop" -> server.close();
                        case "/start" -> server.start(index);
                        case "/another-chain" -> server.start(another);
                        default -> {
                            return fork(path);
                        }
                    }
                    return new StandIn.Reply(200, "null");
                })) {
            JSON.writeValue(
                    project.resolve("restarted.json").toFile(),
                    Map.of("url", server.base(), "control", control.base(), "wallet", busiestKey()));
            assertPasses("outages.test.mjs");
        }
    }

    @Test
    void itReadsTheLedger() throws IOException {
        EarningChain chain = new EarningChain();
        try (TestIndex earning = chain.index()) {
            JSON.writeValue(
                    project.resolve("ledger.json").toFile(),
                    Map.of(
                            "url",
                            earning.http().base(),
                            "account",
                            EarningChain.MEMBER,
                            "pool",
                            EarningChain.POOL,
                            "stake",
                            String.valueOf(EarningChain.STAKE),
                            "balance",
                            String.valueOf(chain.balance())));
            assertPasses("ledger.test.mjs");
        }
    }

    @Test
    void itReadsGovernance() throws IOException {
        try (TestIndex governed = new GovernedChain().chain.writeTo(new TestIndex())) {
            JSON.writeValue(
                    project.resolve("governance.json").toFile(),
                    Map.of("url", governed.http().base()));
            assertPasses("governance.test.mjs");
        }
    }

    @Test
    void itSeesAPaymentThrough() throws IOException {
        TestChain chain = new TestChain();
        Payer payer = new Payer(1);
        Address payee = TestChain.enterprise(1);
        ForgedTx funds = chain.tx().pay(payer.address, TestChain.FUND).build();
        chain.add(funds);
        Supplier<TxBuilder> spending =
                () -> new TxBuilder().spend(funds.output(0)).fee(300_000);
        ForgedTx payment = payer.sign(spending.get()
                .item(
                        1,
                        TestChain.hex(
                                "a400581d" + payee.hex() + "011a3b963620028201d818410703d8184a82034746010100200101")));
        ForgedTx rival = payer.sign(spending.get().pay(payer.address, 999_700_000));
        try (TestIndex paid = TestIndex.of(chain);
                StandIn control = new StandIn((path, body) -> {
                    paid.append(chain.add(rival));
                    return new StandIn.Reply(200, "null");
                })) {
            paid.execute(
                    "UPDATE sync_state SET reported_at = now() + interval '1 hour', heard_at = now() + interval '1 hour'");
            JSON.writeValue(
                    project.resolve("payments.json").toFile(),
                    Map.of(
                            "url",
                            paid.http().base(),
                            "control",
                            control.base(),
                            "payment",
                            HexFormat.of().formatHex(payment.whole()),
                            "rival",
                            HexFormat.of().formatHex(rival.whole()),
                            "payer",
                            payer.address.toString(),
                            "payee",
                            payee.toString()));
            assertPasses("payments.test.mjs");
        }
    }

    @Test
    void itKeepsAWatchlistAndVerifiesAWebhook() throws IOException {
        try (TestIndex watched = TestIndex.of(new TestChain())) {
            JSON.writeValue(
                    project.resolve("watchlists.json").toFile(),
                    Map.of(
                            "url",
                            Keys.ownerOf(watched).base(),
                            "key",
                            Keys.OWNER,
                            "fund",
                            TestChain.enterprise(1_000).toString()));
            assertPasses("watchlists.test.mjs");
        }
    }

    @Test
    void itRepeatsAndRefusesTheRightRequests() {
        assertPasses("requests.test.mjs");
    }

    @Test
    void itsTypesAreThoseOfTheServersDescription() {
        Path generated = project.resolve("generated.ts");
        Programs.succeed(SOURCES, "node", "scripts/generate.mjs", index.http().base(), generated);
        assertThat(SOURCES.resolve("src/generated.ts"))
                .as("run `npm run generate URL` in client-js")
                .hasSameTextualContentAs(generated);
        Programs.succeed(
                project,
                "node",
                ROOT.resolve("node_modules/typescript/bin/tsc"),
                "--noEmit",
                "--strict",
                "--module",
                "nodenext",
                "--target",
                "es2022",
                "types.ts");
    }

    @Test
    void itRunsInABrowserOnAnotherOrigin() {
        try (StandIn site = new StandIn((path, body) -> new StandIn.Reply(200, packedFile(path)));
                Browser browser = new Browser()) {
            Object lovelace = browser.resultAt(site.base(), """
                    const { Kedge } = await import("/index.js");
                    const set = await new Kedge(arguments[0]).trackUtxos({ address: arguments[1], limit: 3 }).refresh();
                    return `${typeof set.lovelace} ${set.lovelace}`;""", index.http().base(), busiestKey());
            assertThat(lovelace)
                    .isEqualTo("bigint "
                            + index.http()
                                    .get("/v1/balance?address=" + busiestKey())
                                    .ok()
                                    .get("lovelace")
                                    .asText());
        }
    }

    private static String busiestKey() {
        return Bech32.encode(node.generator.cast().busiestKey().hash(), "addr_vkh");
    }

    private static void assertPasses(String file) {
        assertThat(Programs.succeed(project, "node", "--test", "--test-timeout=120000", "--test-reporter=tap", file))
                .containsPattern("# pass [1-9]")
                .contains("# skipped 0");
    }

    /** Forks the node's chain as a path of the form /fork/DEPTH/COUNT asks. */
    private static StandIn.Reply fork(String path) {
        String[] parts = path.split("/", -1);
        node.fork(Integer.parseInt(parts[2]), Integer.parseInt(parts[3]));
        Following.awaitTip(index.url, node.tip().hash());
        List<String> hashes =
                node.blocks.stream().map(block -> block.header().hash().hex()).toList();
        return new StandIn.Reply(200, JSON.valueToTree(hashes).toString());
    }

    private static String packedFile(String path) {
        try {
            return path.endsWith(".js")
                    ? Files.readString(project.resolve("node_modules/kedge-client/dist" + path))
                    : "<!doctype html>";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
