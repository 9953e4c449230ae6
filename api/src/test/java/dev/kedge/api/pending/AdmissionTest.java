package dev.kedge.api.pending;

import static dev.kedge.api.pending.Purse.ADA;
import static dev.kedge.api.pending.Purse.FEE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.access.ApiKey;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.Payer;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestLedger;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.pending.Outbox;
import java.io.IOException;
import java.math.BigInteger;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** With no socket, the ledger decides what enters the pending set. */
class AdmissionTest extends WithPurses {
    @Test
    void aPaymentCanBuildOnAPendingOneButCannotSpendItsInput() {
        Purse.Paid first = paid(purses.get(0), 5);
        Purse.Paid second = paid(first.change(), 6);

        Http.Answer again = send(http, purses.get(0).pay(SHOP, 7 * ADA).tx());

        assertThat(again.code()).isEqualTo("rejected");
        assertThat(again.body().get("detail").asText()).contains("spent or missing");
        assertThat(pendingIn(http, "")).containsExactly(first.hash(), second.hash());
    }

    @Test
    void aRefusalHasTheRulesNamesAndTheBytesThatANodeWouldGive() {
        Purse purse = purses.get(0);
        Map<String, ForgedTx> broken = Map.of(
                "FeeTooSmallUTxO",
                        payer.sign(new TxBuilder().spend(purse.ref()).fee(1).pay(SHOP, purse.lovelace() - 1)),
                "ValueNotConservedUTxO",
                        payer.sign(new TxBuilder().spend(purse.ref()).fee(FEE).pay(SHOP, purse.lovelace())),
                "MissingVKeyWitnessesUTXOW",
                        new Purse(new Payer(2), purse.ref(), purse.lovelace())
                                .pay(SHOP, 5 * ADA)
                                .tx(),
                "OutsideValidityIntervalUTxO",
                        purse.spend(0, tx -> tx.ttl(BigInteger.ONE)).tx());

        broken.forEach((rule, tx) -> {
            Http.Answer answer = send(http, tx);
            assertThat(answer.code()).isEqualTo("rejected");
            assertThat(Http.texts(answer.body().get("rules"), "")).containsExactly(rule);
            assertThat(answer.body().get("reason").asText()).startsWith("818206");
            assertThat(http.post("/api/v0/tx/submit", HexFormat.of().formatHex(tx.whole()))
                            .body()
                            .get("message")
                            .asText())
                    .contains(rule);
            assertThat(http.get("/v1/pending/" + tx.hash()).status()).isEqualTo(404);
        });
    }

    @Test
    void aPendingCertificateCountsForTheNextTransaction() {
        byte[] registration = TestChain.hex("8200" + payer.credential);
        Purse.Paid first = accepted(purses.get(0).spend(2 * ADA, tx -> tx.certificate(registration)));
        ForgedTx second =
                purses.get(1).spend(2 * ADA, tx -> tx.certificate(registration)).tx();

        assertThat(Http.texts(send(http, second).body().get("rules"), "")).containsExactly("StakeKeyRegisteredDELEG");
        addBlock(first);
        assertThat(Http.texts(send(http, second).body().get("rules"), "")).containsExactly("StakeKeyRegisteredDELEG");
        accepted(purses.get(1).spend(-2 * ADA, tx -> tx.certificate(TestChain.hex("8201" + payer.credential))));
    }

    @Test
    void sendingItAgainIsAcceptedAndChangesNothing() {
        Purse.Paid payment = accepted(paid(purses.get(0), 5));
        assertThat(pendingIn(http, "")).containsExactly(payment.hash());

        addBlock(payment);
        accepted(payment);
        assertThat(statusOf(payment)).isEqualTo("confirmed");
        assertThat(pendingIn(http, "")).isEmpty();
    }

    @Test
    void ofRivalsThatReachSeveralServersAtOnceOneIsTaken() {
        List<Http> servers = List.of(http, index.http(100), index.http(200));
        hearFromANode();

        List<Integer> statuses = IntStream.range(0, 12)
                .mapToObj(number -> CompletableFuture.supplyAsync(
                        () -> send(
                                        servers.get(number % 3),
                                        purses.get(0)
                                                .pay(SHOP, (2 + number) * ADA)
                                                .tx())
                                .status(),
                        task -> new Thread(task).start()))
                .toList()
                .stream()
                .map(CompletableFuture::join)
                .toList();

        assertThat(statuses).containsOnly(202, 400).containsOnlyOnce(202);
        assertThat(servers)
                .allSatisfy(server -> assertThat(pendingIn(server, "")).hasSize(1));
    }

    @Test
    void oneCallerCannotTakeEveryPlace() {
        Http guarded = index.http(
                100,
                "keys: [{name: a, sha256: %s, submit: true}, {name: b, sha256: %s, submit: true}]"
                        .formatted(ApiKey.sha256("a"), ApiKey.sha256("b")));
        Purse.Paid first = purses.get(0).pay(SHOP, 5 * ADA);
        assertThat(send(guarded.withKey("a"), first.tx()).status()).isEqualTo(202);
        index.execute("UPDATE sent_tx SET places = 749");
        Purse.Paid last = purses.get(1).pay(SHOP, 5 * ADA);
        ForgedTx tooMany = purses.get(2).pay(SHOP, 5 * ADA).tx();

        assertThat(send(guarded.withKey("a"), last.tx()).status()).isEqualTo(202);
        Http.Answer refusal = send(guarded.withKey("a"), tooMany);
        assertThat(refusal.code()).isEqualTo("overloaded");
        assertThat(refusal.body().get("detail").asText()).contains("Your share", "Nothing was sent");
        assertThat(send(guarded.withKey("a"), last.tx()).status())
                .as("one that it has")
                .isEqualTo(202);
        assertThat(send(guarded.withKey("b"), purses.get(3).pay(SHOP, 5 * ADA).tx())
                        .status())
                .isEqualTo(202);

        addBlock(first);
        assertThat(send(guarded.withKey("a"), tooMany).status()).isEqualTo(202);
    }

    @Test
    void nothingIsTakenThatNobodyWouldSendOnOrThatAStaleLedgerWouldJudge() {
        String hex =
                HexFormat.of().formatHex(purses.get(0).pay(SHOP, 5 * ADA).tx().whole());
        index.execute("UPDATE sync_state SET reported_at = NULL, heard_at = NULL");
        assertThat(http.post("/v1/transactions", hex).code()).isEqualTo("no_node");
        index.execute("UPDATE sync_state SET reported_at = now(), heard_at = now() - interval '1 day'");
        assertThat(http.post("/v1/transactions", hex).code()).isEqualTo("node_unavailable");
        index.execute(
                "UPDATE sync_state SET reported_at = now(), heard_at = now(), node_height = 500, node_slot = 5000");
        assertThat(http.post("/v1/transactions", hex).code()).isEqualTo("not_ready");

        assertThat(pendingIn(http, "")).isEmpty();
    }

    @Test
    void anIndexWithNoLedgerSaysWhatWouldHelp() {
        try (TestIndex matched =
                TestIndex.matching(chain.genesis, List.of(payer.credential)).append(chain.blocks())) {
            Http.Answer answer =
                    send(matched.http(), purses.get(0).pay(SHOP, 5 * ADA).tx());

            assertThat(answer.status()).isEqualTo(501);
            assertThat(answer.code()).isEqualTo("no_ledger");
            assertThat(answer.body().get("detail").asText()).contains("--node-socket");
        }
    }

    @Test
    void aServerThatCannotWriteShowsTheSetAndNamesTheOneThatCan() throws SQLException {
        Purse.Paid payment = paid(purses.get(0), 5);
        new Outbox(index.url, "http://writer.invalid:3000").close();
        index.execute("ALTER DATABASE " + index.url.database() + " SET default_transaction_read_only = on");
        try (TestIndex replica = new TestIndex(index.url)) {
            Http.Answer answer = replica.http()
                    .post(
                            "/v1/transactions",
                            HexFormat.of()
                                    .formatHex(payment.change()
                                            .pay(SHOP, ADA * 2)
                                            .tx()
                                            .whole()));

            assertThat(answer.code()).isEqualTo("read_only");
            assertThat(answer.body().get("detail").asText()).contains("http://writer.invalid:3000");
            assertThat(pendingIn(replica.http(), "")).containsExactly(payment.hash());
        }
    }

    @Test
    void withASocketTheNodeDecidesAndWhatItTookReplacesARival() throws IOException {
        try (TestLedger node = new TestLedger()) {
            node.add(chain.tip(), NumberedParameters.conway(), Map.of());
            Http withSocket = index.http(node.settings(Duration.ofMinutes(1)), null);
            Purse.Paid first = paid(purses.get(0), 5);
            Purse.Paid next = paid(first.change(), 5);
            Purse.Paid rival = purses.get(0).pay(SHOP, 6 * ADA);

            assertThat(send(withSocket, rival.tx()).status()).isEqualTo(202);
            node.verdict = () -> List.of(TestChain.hex("8201820083050903"));
            assertThat(send(withSocket, purses.get(1).pay(SHOP, 5 * ADA).tx()).code())
                    .isEqualTo("rejected");

            assertThat(pendingIn(http, "")).containsExactly(rival.hash());
            assertThat(fateOf(first).get("reason").asText()).contains(rival.hash());
            assertThat(fateOf(next).get("reason").asText()).contains("depends on", first.hash());
        }
    }
}
