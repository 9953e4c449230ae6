package dev.kedge.e2e;

import static dev.kedge.e2e.support.Checkout.ROOT;
import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.account.Account;
import com.bloxbean.cardano.client.common.model.Networks;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.NodeProgram;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.client.KedgeClient;
import dev.kedge.client.Transaction;
import dev.kedge.indexer.support.Ports;
import dev.kedge.indexer.support.Programs;
import dev.kedge.indexer.support.TestWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Lucid pays through a Kedge that has nothing but a relay, on a chain that rolls every payment back. */
class ChainedPaymentsTest {
    private static final int PAYMENTS = 20;
    private static final long ADA = 1_000_000;

    /** No fork of the demo reaches below this. */
    private static final int SETTLED = 2;

    @Test
    void twentyAreConfirmedOnceEachThoughKedgeIsKilledInTheMiddle(@TempDir Path client) throws Exception {
        Programs.nodePackages();
        Programs.succeed(ROOT, "node", "node_modules/typescript/bin/tsc", "-p", "client-js", "--outDir", client);
        Files.writeString(client.resolve("package.json"), "{\"type\": \"module\"}");
        Account wallet = new Account(Networks.preview());
        String shop = new Account(Networks.preview()).baseAddress();

        try (TestWriter ofDemo = new TestWriter();
                TestWriter database = new TestWriter();
                KedgeProcess demo = new KedgeProcess(
                        "demo",
                        "--port",
                        0,
                        "--fork-every-tx",
                        "--fund",
                        wallet.baseAddress(),
                        "--db-url",
                        ofDemo.url.withPassword())) {
            Matcher relay = Pattern.compile("--relay (127\\S+) --node-config (\\S+)")
                    .matcher(demo.awaitOutput("Ctrl-C").output());
            assertThat(relay.find()).isTrue();
            Object[] run = {
                "run",
                "--relay",
                relay.group(1),
                "--node-config",
                relay.group(2),
                "--port",
                Ports.free(),
                "--db-url",
                database.url.withPassword()
            };

            List<String> hashes;
            try (KedgeProcess first = new KedgeProcess(run);
                    NodeProgram lucid = new NodeProgram("lucid-payouts.mjs", first.http())) {
                eventually(() -> first.http().whyNotReady().isEmpty());
                assertThat(lucid.result(Map.of(
                                        "client",
                                        client.resolve("index.js").toString(),
                                        "seed",
                                        wallet.mnemonic(),
                                        "payee",
                                        shop,
                                        "count",
                                        PAYMENTS,
                                        "confirmations",
                                        SETTLED))
                                .asText())
                        .isEqualTo("paused");
                first.sigkill();
                CompletableFuture<JsonNode> rest =
                        CompletableFuture.supplyAsync(() -> lucid.result(Map.of()), task -> new Thread(task).start());
                try (KedgeProcess second = new KedgeProcess(run)) {
                    hashes = Http.texts(rest.get(5, TimeUnit.MINUTES), "");
                    assertThat(KedgeClient.at(second.http().base()).pending().items())
                            .isEmpty();
                }
            }

            KedgeClient ofTheNode = KedgeClient.at(demo.http().base());
            eventually(() -> ofTheNode
                    .confirmations(SETTLED)
                    .transactionDetail(hashes.get(PAYMENTS - 1))
                    .isPresent());
            assertThat(ofTheNode.transactions().address(shop).stream().map(Transaction::hash))
                    .hasSize(PAYMENTS)
                    .isEqualTo(hashes);
            assertThat(ofTheNode.balance(shop).lovelace()).isEqualTo(PAYMENTS * 2 * ADA);
            assertThat(hashes)
                    .allSatisfy(hash -> assertThat(demo.output()).contains("A fork took transaction " + hash));
        }
    }
}
