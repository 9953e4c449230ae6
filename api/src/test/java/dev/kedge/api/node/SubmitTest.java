package dev.kedge.api.node;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kedge.api.access.ApiKey;
import dev.kedge.api.support.Http;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SubmitTest extends WithANode {
    private static final String V1 = "/v1/transactions";
    private static final String BLOCKFROST = "/api/v0/tx/submit";
    private static final String FEE_TOO_SMALL = "8201820083050903";

    private final ForgedTx tx = chain.tx().pay(TestChain.enterprise(1), 5).build();
    private final String hex = HexFormat.of().formatHex(tx.whole());

    @BeforeEach
    void oneBlock() {
        add(Map.of());
    }

    @Test
    void theNodeGetsTheSameBytesHoweverTheyWereSent() {
        Http.Answer accepted = post(http, V1, tx.whole());
        forgetWhatWasSent();
        assertThat(accepted.status()).isEqualTo(202);
        assertThat(accepted.body().get("hash").asText()).isEqualTo(tx.hash().hex());
        assertThat(post(http, BLOCKFROST, tx.whole()).ok().asText())
                .isEqualTo(tx.hash().hex());
        List<String> texts = List.of(
                hex,
                "\uFEFF " + hex.toUpperCase(Locale.ROOT) + "\r\n",
                hex.substring(0, 60) + "\n" + hex.substring(60),
                "\"" + hex + "\"",
                "{\"type\": \"Tx ConwayEra\", \"cborHex\": \"" + hex + "\"}");
        for (String text : texts) {
            forgetWhatWasSent();
            assertThat(http.post(V1, text).status()).as(text).isEqualTo(202);
        }
        assertThat(node.submitted).hasSize(2 + texts.size()).containsOnly(tx.whole());
    }

    /** Otherwise the same bytes would be answered from the pending set. */
    private void forgetWhatWasSent() {
        index.writer().forgetSent();
    }

    @Test
    void whatIsNoTransactionNeverReachesTheNode() {
        Map.of(
                        "",
                        "empty",
                        "hello",
                        "not hex",
                        "{\"address\": \"a\"}",
                        "cborHex",
                        hex.substring(0, 40),
                        "not CBOR",
                        hex + "00",
                        "follows",
                        "83010203",
                        "not a transaction",
                        HexFormat.of().formatHex(tx.body()),
                        "body alone")
                .forEach((text, cause) -> {
                    assertFails(http.post(V1, text), 400, cause);
                    assertFails(http.post(BLOCKFROST, text), 400, cause);
                });
        assertThat(node.submitted).isEmpty();
    }

    @Test
    void aRejectionHasWordsAndTheNodesBytes() {
        node.verdict = () -> List.of(TestChain.hex(FEE_TOO_SMALL), TestChain.hex("811863"));
        String reason = "81820682" + FEE_TOO_SMALL + "811863";
        Http.Answer answer = http.post(V1, hex);
        assertFails(answer, 400, tx.hash().hex(), "fee is too small");
        assertThat(answer.code()).isEqualTo("rejected");
        assertThat(Http.texts(answer.body().get("rules"), "")).containsExactly("FeeTooSmallUTxO");
        assertThat(answer.body().get("reason").asText()).isEqualTo(reason);
        assertFails(http.post(BLOCKFROST, hex), 400, "fee is too small", reason);
    }

    @Test
    void whereTheNodesReasonCannotBeReadTheIndexNamesTheInputsThatAreSpent() {
        node.verdict = () -> List.of(TestChain.hex("8200820082068104"));
        assertThat(http.post(V1, hex).body().get("detail").asText())
                .contains("cannot put into words")
                .doesNotContain("spent");
        OutputRef input = Transaction.decode(tx.whole()).inputs().get(0);
        add(Map.of(), new TxBuilder().spend(input).build());
        assertFails(http.post(V1, hex), 400, "these inputs are spent already: " + input + ".");
    }

    @Test
    void aNodeThatHangsUpHasRefusedItUnlessItIsGone() throws IOException {
        node.verdict = () -> {
            throw new CborException("not of this era");
        };
        assertFails(http.post(V1, hex), 400, "hung up");
        node.verdict = () -> {
            assertThat(node.socket.toFile().delete()).isTrue();
            throw new CborException("stopping");
        };
        assertFails(
                http.post(V1, hex), 503, "may or may not have taken", tx.hash().hex());
        assertFails(http.post(V1, hex), 503, "cannot be reached", "--node-socket");
        node.relay.close();
        node.verdict = List::of;
        node.start();
        assertThat(http.post(V1, hex).status()).isEqualTo(202);
    }

    @Test
    void aLinkThatDropsOnceIsNeverCalledARejection() {
        for (List<byte[]> second : List.of(List.<byte[]>of(), List.of(TestChain.hex(FEE_TOO_SMALL)))) {
            node.verdict = () -> {
                node.verdict = () -> second;
                throw new CborException("the link drops");
            };
            forgetWhatWasSent();
            assertThat(http.post(V1, hex).status()).isEqualTo(second.isEmpty() ? 202 : 503);
        }
    }

    @Test
    void aNodeThatNeverAnswersLeavesTheOutcomeOpen() {
        Http impatient = index.http(node.settings(Duration.ofSeconds(2)), null);
        node.verdict = () -> {
            node.relay.script().stall(true);
            return List.of();
        };
        // The time can run out before the transaction is sent. Kedge then leaves nothing open, and the node has
        // nothing.
        Http.Answer answer = await().atMost(AMPLE)
                .pollDelay(Duration.ZERO)
                .pollInSameThread()
                .until(
                        () -> impatient.post(V1, hex),
                        last -> last.raw().body().contains("may or may not") || !node.submitted.isEmpty());
        assertFails(answer, 503, "has not answered within 2 s", "may or may not");
        eventually(() -> node.submitted.size() == 1);
    }

    @Test
    void withNoNodeTheAnswerNamesTheOption() {
        assertFails(index.http().post(V1, hex), 501, "--node-socket");
        assertFails(index.http().post(BLOCKFROST, hex), 501, "--node-socket");
    }

    @Test
    void underRulesItNeedsSubmitTrue() {
        Http guarded = index.http(node.settings(AMPLE), """
                anonymous: {}
                keys:
                  - {name: writes, sha256: %s, submit: true}
                  - {name: reads, sha256: %s, submit: false}
                """.formatted(ApiKey.sha256("writes"), ApiKey.sha256("reads")));
        for (String path : List.of(V1, BLOCKFROST)) {
            assertFails(guarded.post(path, hex), 403, "submit: true");
            assertFails(guarded.withKey("reads").post(path, hex), 403, "submit: true");
        }
        assertThat(node.submitted).isEmpty();
        assertThat(guarded.withKey("writes").post(V1, hex).status()).isEqualTo(202);
        assertThat(index.http(node.settings(AMPLE), "anonymous: {submit: true}")
                        .post(BLOCKFROST, hex)
                        .status())
                .isEqualTo(200);
    }

    private static Http.Answer post(Http to, String path, byte[] bytes) {
        return to.send(HttpRequest.newBuilder(URI.create(to.base() + path))
                .header("Content-Type", "application/cbor")
                .POST(HttpRequest.BodyPublishers.ofByteArray(bytes)));
    }
}
