package dev.kedge.e2e.manual;

import static dev.kedge.e2e.support.Checkout.ROOT;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.account.Account;
import com.bloxbean.cardano.client.backend.blockfrost.service.BFBackendService;
import com.bloxbean.cardano.client.common.model.Networks;
import dev.kedge.api.support.NodeProgram;
import dev.kedge.client.KedgeClient;
import dev.kedge.e2e.support.ManualDemo;
import dev.kedge.indexer.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the recipes and the table of SDKs as they are printed, on a demo that the tests drive. */
class OnTheDemoTest {
    private static final long ADA = 1_000_000;
    private static final Pattern SDK_ROW = Pattern.compile("(?m)^\\| (\\S+) [^|]*\\d \\| `(.*)` \\|$");

    /** It stops the queue once the second payout is saved and not sent, and runs it again beside blocks and a fork. */
    private static final String PAYER = """
            import { Lucid } from "@lucid-evolution/lucid";
            import { Kedge, LucidProvider } from "kedge-client";
            import { sendPayouts } from "./payouts.mjs";
            const [url, seed, to] = process.argv.slice(2);
            const kedge = new Kedge(url);
            const lucid = await Lucid(new LucidProvider(kedge), "Preview");
            lucid.selectWallet.fromSeed(seed);
            const payouts = [2n, 3n, 4n].map((ada) => ({ to, lovelace: ada * 1_000_000n }));
            const crash = () => { if (payouts[1].hash) throw new Error("crash"); };
            await sendPayouts(kedge, lucid, { payouts, save: crash }).catch((error) => console.log(error.message));
            await kedge.demo().blocks();
            let sent;
            const allSigned = new Promise((resolve) => { sent = resolve; });
            const done = sendPayouts(kedge, lucid, { payouts, save: () => payouts[2].hash && sent() });
            await allSigned;
            while (!(await kedge.pendingStatus(payouts[2].hash)));
            await kedge.demo().blocks();
            await kedge.demo().fork({ depth: 2 });
            await kedge.demo().blocks({ count: 4 });
            await done;
            console.log(payouts.map(({ block }) => block.height).join());
            """;

    @TempDir
    static Path clone;

    private static Path project;
    private static ManualDemo demo;

    private final KedgeClient kedge = KedgeClient.at(demo.url());
    private final Account wallet = new Account(Networks.preview());
    private final String payee = new Account(Networks.preview()).baseAddress();

    @BeforeAll
    static void installTheRecipes() throws IOException {
        // Node finds Lucid in the folder above the project.
        Files.createSymbolicLink(clone.resolve("node_modules"), Programs.nodePackages());
        project = clone.resolve("shop");
        Path client = Files.createDirectories(project.resolve("node_modules/kedge-client"));
        Programs.succeed(
                ROOT, "node", "node_modules/typescript/bin/tsc", "-p", "client-js", "--outDir", client.resolve("dist"));
        Files.copy(ROOT.resolve("client-js/package.json"), client.resolve("package.json"));
        demo = new ManualDemo();
        for (CodeBlock recipe : CodeBlock.allIn("docs/recipes.md")) {
            String name = recipe.text().substring("// ".length(), recipe.text().indexOf('\n'));
            Files.writeString(project.resolve(name), recipe.text().replace("http://127.0.0.1:3000", demo.url()));
        }
    }

    @AfterAll
    static void stop() {
        if (demo != null) {
            demo.close();
        }
    }

    @BeforeEach
    void fundTheWallet() {
        kedge.demo().reset();
        kedge.demo().fund(wallet.baseAddress(), 100 * ADA);
    }

    @Test
    void theDepositWatcherPassesTheTestAgainstAFork() {
        assertThat(Programs.succeed(
                        project, "node", "--test", "--test-timeout=120000", "--test-reporter=tap", "deposits.test.mjs"))
                .contains("ok 1 - a deposit is rolled back", "# fail 0");
    }

    @Test
    void thePayoutQueuePaysEachOnceThroughACrashAndAFork() throws IOException {
        Files.writeString(project.resolve("payer.mjs"), PAYER);
        assertThat(Programs.succeed(project, "node", "payer.mjs", demo.url(), wallet.mnemonic(), payee))
                .contains("crash\n4,4,4\n");
        assertThat(kedge.utxos().address(payee).stream()
                        .map(utxo -> utxo.lovelace().longValue()))
                .containsExactly(2 * ADA, 3 * ADA, 4 * ADA);
    }

    @Test
    void eachSdksLineReadsTheWalletAndEvolutionPays() throws Exception {
        Map<String, String> lines = SDK_ROW.matcher(Files.readString(ROOT.resolve("docs/blockfrost.md")))
                .results()
                .collect(Collectors.toMap(row -> row.group(1), row -> row.group(2), (one, other) -> one, TreeMap::new));
        assertThat(lines.remove("PyCardano"))
                .as("the one line that needs Python")
                .isNotNull();
        assertThat(lines.remove("cardano-client-lib")).isEqualTo("new BFBackendService(url + \"/\", \"\")");
        String url = demo.url() + "/api/v0";
        assertThat(new BFBackendService(url + "/", "")
                        .getUtxoService()
                        .getUtxos(wallet.baseAddress(), 10, 1)
                        .getValue())
                .hasSize(1);

        try (NodeProgram table = new NodeProgram("sdk-table.mjs", demo.process.http())) {
            assertThat(lines)
                    .hasSize(6)
                    .allSatisfy((sdk, line) -> assertThat(table.result(Map.of(
                                            "sdk",
                                            sdk,
                                            "line",
                                            line,
                                            "address",
                                            wallet.baseAddress(),
                                            "mnemonic",
                                            wallet.mnemonic(),
                                            "payee",
                                            payee))
                                    .asInt())
                            .isOne());
        }
        kedge.demo().blocks(1);
        assertThat(kedge.balance(payee).lovelace()).isEqualTo(3 * ADA);
    }
}
