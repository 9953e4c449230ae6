package dev.kedge.e2e;

import static dev.kedge.indexer.support.Following.eventually;
import static dev.kedge.indexer.support.LedgerChain.ADA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.bloxbean.cardano.client.account.Account;
import com.bloxbean.cardano.client.api.model.Result;
import com.bloxbean.cardano.client.api.util.PolicyUtil;
import com.bloxbean.cardano.client.backend.blockfrost.service.BFBackendService;
import com.bloxbean.cardano.client.common.model.Networks;
import com.bloxbean.cardano.client.function.helper.SignerProviders;
import com.bloxbean.cardano.client.quicktx.QuickTxBuilder;
import com.bloxbean.cardano.client.quicktx.Tx;
import com.bloxbean.cardano.client.transaction.spec.Asset;
import com.bloxbean.cardano.client.transaction.spec.Policy;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.NodeProgram;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.e2e.support.Checkout;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.dev.DevChain;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Lace's wallet library runs against the demo as a process, where a fork undoes each transaction. */
class LaceTest {
    private static final long KEY_DEPOSIT = 2 * ADA;
    private static final long TOKENS = 9;
    private static final boolean BY_CREDENTIAL = true;
    private static final boolean BY_ADDRESS = false;

    /** With other seeds, a fork's new branch may take a transaction back at once, so that no wallet sees it go. */
    private static final int SEED_THAT_HOLDS_BACK = 5206;

    private final Account owner = new Account(Networks.preview());
    private final Account friend = new Account(Networks.preview());
    private final String shop = new Account(Networks.preview()).baseAddress();

    /** Only a search finds it, past six addresses that were never used. */
    private final String laterAddress = Account.createFromMnemonic(Networks.preview(), owner.mnemonic(), 0, 7)
            .baseAddress();

    private TestWriter database;
    private KedgeProcess demo;
    private Http kedge;
    private NodeProgram lace;

    @BeforeEach
    void start() throws IOException {
        Checkout.assumeNodeModules();
        database = new TestWriter();
        demo = new KedgeProcess(
                "demo",
                "--port",
                0,
                "--fork-every-tx",
                "--seed",
                SEED_THAT_HOLDS_BACK,
                "--fund",
                String.join(",", owner.baseAddress(), owner.changeAddress(), friend.baseAddress()),
                "--db-url",
                database.url.withPassword());
        kedge = demo.http();
        lace = new NodeProgram("lace-wallet.mjs", kedge);
        demo.awaitOutput("Ctrl-C");
    }

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable started : Arrays.asList(lace, demo, database)) {
            if (started != null) {
                started.close();
            }
        }
    }

    @Test
    void itRestoresDelegatesAndPaysThroughForks() throws Exception {
        String gift = friendSendsTokensAndBecomesADRep();
        awaitFinalAfterAFork(gift);
        String token = v1("/balance?address=" + laterAddress)
                .get("assets")
                .fieldNames()
                .next();
        String drep = v1("/transactions/" + gift).at("/certificates/0/drep").asText();
        String pool = v1("/pools?status=active&sort=-activeStake&limit=1")
                .at("/items/0/pool")
                .asText();

        call("restore", owner.mnemonic(), BY_CREDENTIAL);
        JsonNode restored = awaitAgreement();
        assertThat(texts(restored, "addresses"))
                .containsExactly(owner.baseAddress(), owner.changeAddress(), laterAddress);
        assertThat(texts(restored, "history")).hasSize(3).endsWith(gift);

        String delegation = call("delegate", pool, drep).asText();
        follow(delegation);
        String payment = call("pay", shop, 5 * ADA, token, 4).asText();
        JsonNode followed = follow(payment);

        assertThat(texts(followed, "history")).hasSize(5).endsWith(gift, delegation, payment);
        assertThat(followed.get("lovelace").asLong())
                .isEqualTo(restored.get("lovelace").asLong() - KEY_DEPOSIT - 5 * ADA - fee(delegation) - fee(payment));
        assertThat(followed.get("assets").get(token).asLong()).isEqualTo(TOKENS - 4);
        assertThat(followed.get("supplies").get(token).asLong()).isEqualTo(TOKENS);
        assertThat(followed.get("deposit").asLong()).isEqualTo(KEY_DEPOSIT);
        assertThat(followed.get("pool").asText()).isEqualTo(pool);
        assertThat(followed.at("/drep/id").asText()).isEqualTo(drep);
        assertThat(followed.at("/drep/active").asBoolean()).isTrue();
        assertThat(v1("/balance?address=" + shop).get("lovelace").asLong()).isEqualTo(5 * ADA);

        // The library keeps the first block in which it saw a transaction, so only a new wallet has the final ones.
        call("restore", owner.mnemonic(), BY_ADDRESS);
        assertThat(texts(awaitAgreement(), "blocks")).containsExactlyElementsOf(history("/block/hash"));
    }

    /** The wallet delegates to this DRep, because a simulated one could retire at any moment. */
    private String friendSendsTokensAndBecomesADRep() throws Exception {
        Policy policy = PolicyUtil.createMultiSigScriptAllPolicy("gift", 1);
        Result<String> sent = new QuickTxBuilder(new BFBackendService(kedge.base() + "/api/v0/", ""))
                .compose(new Tx()
                        .mintAssets(
                                policy.getPolicyScript(), new Asset("Gift", BigInteger.valueOf(TOKENS)), laterAddress)
                        .registerDRep(friend)
                        .from(friend.baseAddress()))
                .withSigner(SignerProviders.signerFrom(friend))
                .withSigner(SignerProviders.drepKeySignerFrom(friend))
                .withSigner(SignerProviders.signerFrom(policy))
                .complete();
        assertThat(sent.isSuccessful()).as(sent.getResponse()).isTrue();
        return sent.getValue();
    }

    /** Lets the wallet live through its transaction's fork, and gives what it shows afterwards. */
    private JsonNode follow(String hash) {
        awaitFinalAfterAFork(hash);
        assertThat(demo.output()).containsPattern(hash + " out of block \\w+, and holds it back");
        until(() -> {
            JsonNode wallet = call("view");
            assertThat(texts(wallet, "history")).containsExactlyInAnyOrderElementsOf(history("/hash"));
            assertThat(wallet.get("inFlight")).isEmpty();
        });
        // It reads its outputs and account just after its history changes. If a fork comes in between, and the
        // machine is too busy for it to see that fork, they stay stale until it is next opened.
        call("reopen");
        return awaitAgreement();
    }

    private void awaitFinalAfterAFork(String hash) {
        demo.awaitOutput("A fork took transaction " + hash);
        String settled = "/v1/transactions/" + hash + "?confirmations=" + DevChain.DEEPEST_FORK;
        eventually(() -> kedge.get(settled).status() == 200);
    }

    private JsonNode awaitAgreement() {
        JsonNode balance = v1("/balance?address=" + owner.stakeAddress());
        JsonNode account = v1("/accounts/" + owner.stakeAddress());
        List<String> history = history("/hash");
        until(() -> {
            JsonNode wallet = call("view");
            assertThat(wallet.get("lovelace")).isEqualTo(balance.get("lovelace"));
            assertThat(wallet.get("assets")).isEqualTo(balance.get("assets"));
            assertThat(texts(wallet, "history")).containsExactlyInAnyOrderElementsOf(history);
            assertThat(wallet.get("status").asText())
                    .isEqualTo(account.get("registered").asBoolean() ? "REGISTERED" : "UNREGISTERED");
            assertThat(wallet.get("pool")).isEqualTo(account.get("pool"));
            assertThat(wallet.at("/drep/id").textValue())
                    .isEqualTo(account.get("drep").textValue());
        });
        return call("view");
    }

    private List<String> history(String field) {
        return kedge.walk("/v1/transactions?address=" + owner.stakeAddress(), field);
    }

    private long fee(String hash) {
        return v1("/transactions/" + hash).get("fee").asLong();
    }

    private JsonNode v1(String path) {
        return kedge.get("/v1" + path).ok();
    }

    private JsonNode call(String call, Object... args) {
        return lace.result(Map.of("call", call, "args", args));
    }

    private static List<String> texts(JsonNode wallet, String list) {
        return Http.texts(wallet.get(list), "");
    }

    private static void until(ThrowingRunnable assertions) {
        await().atMost(Duration.ofMinutes(2))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(200))
                .pollInSameThread()
                .untilAsserted(assertions);
    }
}
