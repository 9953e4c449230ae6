package dev.kedge.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.account.Account;
import com.bloxbean.cardano.client.api.model.Amount;
import com.bloxbean.cardano.client.api.model.Result;
import com.bloxbean.cardano.client.backend.blockfrost.service.BFBackendService;
import com.bloxbean.cardano.client.common.model.Networks;
import com.bloxbean.cardano.client.function.helper.SignerProviders;
import com.bloxbean.cardano.client.quicktx.QuickTxBuilder;
import com.bloxbean.cardano.client.quicktx.Tx;
import com.bloxbean.cardano.client.transaction.spec.Withdrawal;
import com.bloxbean.cardano.client.transaction.spec.governance.Anchor;
import com.bloxbean.cardano.client.transaction.spec.governance.actions.TreasuryWithdrawalsAction;
import dev.kedge.api.support.TestIndex;
import dev.kedge.client.BlockReference;
import dev.kedge.client.Demo;
import dev.kedge.client.KedgeClient;
import dev.kedge.client.Reward;
import dev.kedge.e2e.support.ManualDemo;
import dev.kedge.indexer.support.TestChain;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A user's test drives the demo with the Java client, and pays on it with cardano-client-lib. */
class ManualDemoTest {
    private static final long ADA = 1_000_000;
    private static final String TOKEN = "ab".repeat(28) + "55534454";

    private static ManualDemo server;

    private final KedgeClient kedge = KedgeClient.at(server.url());
    private final Demo demo = kedge.demo();
    private final Account user = new Account(Networks.preview());
    private final String address = user.baseAddress();
    private final String shop = new Account(Networks.preview()).baseAddress();
    private final BlockReference start = demo.reset().tip();

    @BeforeAll
    static void start() {
        server = new ManualDemo();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void aDepositIsRolledBackAndReturnsOrIsGoneForGood() {
        Demo.State funded = demo.fund(address, 5 * ADA, Map.of(TOKEN, BigInteger.TEN));
        assertThat(kedge.transaction(funded.tx()).orElseThrow().block().hash())
                .isEqualTo(funded.tip().hash());
        assertThat(kedge.balance(address).assets()).containsExactly(Map.entry(TOKEN, BigInteger.TEN));
        assertThat(demo.blocks(2).tip().height()).isEqualTo(start.height() + 3);

        assertThat(demo.fork(3, false).tip().height()).isEqualTo(start.height() + 3);
        assertThat(kedge.block(funded.tip().hash())).isEmpty();
        assertThat(kedge.balance(address).lovelace()).isZero();
        demo.blocks(1);
        assertThat(kedge.balance(address).lovelace()).isEqualTo(5 * ADA);

        demo.fork(1, true);
        demo.blocks(3);
        assertThat(kedge.transaction(funded.tx())).isEmpty();
        assertThat(demo.fund(address, 5 * ADA, Map.of(TOKEN, BigInteger.TEN)).tx())
                .isNotEqualTo(funded.tx());
        assertThat(kedge.tip().sync().state()).isEqualTo("synced");
    }

    @Test
    void aPaymentWaitsForABlockAndFollowsTheForks() {
        demo.fund(address, 100 * ADA);
        String paid = submit(new Tx().payToAddress(shop, Amount.ada(3)), 0);
        assertThat(statusOf(paid)).isEqualTo("pending");
        demo.blocks(1);
        assertThat(statusOf(paid)).isEqualTo("confirmed");
        demo.fork(1, false);
        assertThat(statusOf(paid)).isEqualTo("pending");
        demo.blocks(1);
        String onTop = submit(new Tx().payToAddress(shop, Amount.ada(4)), 0);

        demo.fork(1, true);
        demo.blocks(2);
        assertThat(List.of(statusOf(paid), statusOf(onTop))).containsOnly("dropped");
        assertThat(kedge.balance(shop).lovelace()).isZero();

        String late =
                submit(new Tx().payToAddress(shop, Amount.ada(5)), kedge.tip().slot() + 7_200);
        demo.advanceSlots(10_000);
        assertThat(kedge.pendingStatus(late).orElseThrow().reason()).contains("expired");
    }

    @Test
    void epochsPayRewardsAndEnactProposalsAndAResetTakesAllThatBack() {
        long firstEpoch = kedge.latestEpoch().orElseThrow().epoch();
        long transactions = kedge.transactions().stream().count();
        demo.fund(address, 1_000_000 * ADA);
        String pool = kedge.pools().stream().findFirst().orElseThrow().pool();
        submit(new Tx().registerStakeAddress(address).delegateTo(address, pool), 0);
        demo.advanceEpochs(2);
        String proposed = submit(
                new Tx()
                        .createProposal(
                                new TreasuryWithdrawalsAction(
                                        List.of(new Withdrawal(user.stakeAddress(), BigInteger.valueOf(7 * ADA))),
                                        null),
                                user.stakeAddress(),
                                new Anchor("https://proposal.invalid/", new byte[32])),
                0);
        demo.advanceEpochs(2);

        assertThat(kedge.latestEpoch().orElseThrow().epoch()).isEqualTo(firstEpoch + 4);
        assertThat(kedge.proposal(proposed + "#0").orElseThrow().status()).isEqualTo("enacted");
        assertThat(kedge.rewards().account(user.stakeAddress()).stream().map(Reward::type))
                .containsExactlyInAnyOrder("member", "treasury", "refund");

        String waiting = submit(new Tx().payToAddress(shop, Amount.ada(3)), 0);
        assertThat(demo.reset().tip()).isEqualTo(start);
        assertThat(kedge.pendingStatus(waiting)).isEmpty();
        assertThat(demo.blocks(1).tip().time())
                .as("the clock is the wall's again")
                .isBefore(Instant.now().plusSeconds(2));
        assertThat(kedge.transactions().stream()).hasSize((int) transactions);
        assertThat(kedge.proposals().stream()).isEmpty();
        assertThat(kedge.rewards().stream()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fund    | {"address": "addr1x", "lovelace": 5000000}          | addr_test1
            fund    | {"address": "OURS"}                                 | `lovelace` must be
            fund    | {"address": "OURS", "lovelace": 5.5}                | whole number
            fund    | {"address": "OURS", "lovelace": 5}                  | at least 9
            fund    | {"address": "OURS", "lovelace": "900000000000000"}  | faucet has only
            fund    | {"address": "OURS", "lovelace": 5000000, "assets": {"USDM": 1}} | both in hex
            blocks  | {"count": 0}                                        | from 1 to 10000
            blocks  | {"blocks": 2}                                       | takes count
            fork    | {"depth": 1}                                        | Add blocks first
            fork    | {"drop": "yes"}                                     | true or false
            advance | {"slots": 1, "epochs": 1}                           | either
            advance | {"slots": 999999999}                                | smaller steps
            """)
    void aMistakeIsNamedAndChangesNothing(String control, String body, String words) throws Exception {
        HttpResponse<String> answer =
                send("POST", control, body.replace("OURS", address), "Content-Type", "application/json");
        assertThat(answer.statusCode()).isEqualTo(400);
        assertThat(answer.body()).contains(words);
        assertThat(kedge.tip().hash()).isEqualTo(start.hash());
    }

    @Test
    void noFormAndNoOtherOriginsPageCanDriveIt() throws Exception {
        String other = "http://127.0.0.1:1";
        assertThat(send("POST", "blocks", "{}", "Content-Type", "text/plain").body())
                .contains("JSON alone");
        assertThat(send("POST", "blocks", "{}", "Content-Type", "application/json", "Origin", other)
                        .statusCode())
                .isEqualTo(403);
        assertThat(send("OPTIONS", "blocks", "", "Origin", other, "Access-Control-Request-Method", "POST")
                        .headers()
                        .firstValue("Access-Control-Allow-Origin"))
                .isEmpty();
        assertThat(kedge.tip().hash()).isEqualTo(start.hash());
        assertThat(send("POST", "blocks", "{}", "Content-Type", "application/json", "Origin", server.url())
                        .statusCode())
                .isEqualTo(200);
    }

    @Test
    void aServerThatIsNoDemoHasNoControls() {
        try (TestIndex index = TestIndex.of(new TestChain())) {
            assertThat(index.http().post("/demo/reset", Map.of()).status()).isEqualTo(404);
        }
    }

    private static HttpResponse<String> send(String method, String control, String body, String... headers)
            throws Exception {
        return HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(server.url() + "/demo/" + control))
                                .headers(headers)
                                .method(method, HttpRequest.BodyPublishers.ofString(body))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
    }

    private String statusOf(String hash) {
        return kedge.pendingStatus(hash).orElseThrow().status();
    }

    /** A last slot of 0 is none. */
    private String submit(Tx tx, long validTo) {
        Result<String> result = new QuickTxBuilder(new BFBackendService(server.url() + "/api/v0/", ""))
                .compose(tx.from(address))
                .validTo(validTo)
                .withSigner(SignerProviders.signerFrom(user))
                .withSigner(SignerProviders.stakeKeySignerFrom(user))
                .complete();
        assertThat(result.isSuccessful()).as(result.getResponse()).isTrue();
        return result.getValue();
    }
}
