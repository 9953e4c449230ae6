package dev.kedge.api.pending;

import static dev.kedge.api.pending.Purse.ADA;
import static dev.kedge.api.pending.Purse.FEE;
import static dev.kedge.api.support.TestAuthorizer.allowing;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.Payer;
import dev.kedge.api.support.TestAuthorizer;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestLedger;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.indexer.support.TestChain;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What callers see of the pending set. */
class PendingAnswersTest extends WithPurses {
    private final String utxos = "/v1/utxos?pending=true&address=" + payer.address;

    @Test
    void theListHasEachOnesChangeInTheOrderOfArrival() {
        Purse.Paid first = paid(purses.get(3), 5);
        Purse.Paid other = accepted(purses.get(1).pay(TestChain.enterprise(7), 9 * ADA));
        Purse.Paid second = paid(first.change(), 6);

        assertThat(pendingIn(http, "")).containsExactly(first.hash(), other.hash(), second.hash());
        assertThat(changes(payer.address)).containsExactly(-5 * ADA - FEE, -9 * ADA - FEE, -6 * ADA - FEE);
        assertThat(changes(SHOP)).containsExactly(5 * ADA, 6 * ADA);
        assertThat(changes(TestChain.reward(2))).containsExactly(5 * ADA, 6 * ADA);
        assertThat(changes(TestChain.enterprise(8))).isEmpty();
        assertThat(Http.texts(
                        http.post("/v1/pending/query", Map.of("address", SHOP.toString()))
                                .ok()
                                .get("items"),
                        "/hash"))
                .containsExactly(first.hash(), second.hash());
    }

    @Test
    void aPendingOutputComesLastWithNoBlockAndOnlyWhenAskedFor() {
        Purse.Paid second = paid(paid(purses.get(0), 5).change(), 6);

        List<JsonNode> items = http.walk(utxos);
        assertThat(items).hasSize(10);
        assertThat(items.subList(0, 9))
                .noneMatch(item -> item.has("pending") || item.get("block").isNull());
        assertThat(items.get(9).get("tx").asText()).isEqualTo(second.hash());
        assertThat(items.get(9).get("pending").asBoolean()).isTrue();
        assertThat(items.get(9).get("block").isNull()).isTrue();
        assertThat(balance("pending=true")).isEqualTo(989 * ADA - 2 * FEE);
        assertThat(balance("pending=false")).isEqualTo(1_000 * ADA);
        assertThat(http.walk("/v1/utxos?address=" + SHOP)).isEmpty();
        assertThat(http.walk("/v1/utxos?pending=true&minLovelace=5500000&address=" + SHOP, "/tx"))
                .containsExactly(second.hash());
        assertThat(http.walk("/v1/utxos?pending=true&tx=" + second.hash(), "/index"))
                .containsExactly("0", "1");
    }

    @Test
    void aTokenThatOnlyAPendingTransactionMintsIsFound() {
        byte[] script = TestChain.hex("8200581c" + payer.credential.hashHex());
        PolicyId policy =
                new PolicyId(Blake2b.of(28).add(new byte[1]).add(script).finish());
        AssetId token = AssetId.of(policy, "new".getBytes(UTF_8));
        Map<AssetId, BigInteger> minted = Map.of(token, BigInteger.TEN);
        Purse.Paid mint = accepted(purses.get(0)
                .spend(2 * ADA, tx -> tx.mint(minted).witness(1, script).pay(SHOP, 2 * ADA, minted)));

        for (String filter :
                List.of("asset=" + token.hex(), "asset=" + token.fingerprint(), "policy=" + policy.hex())) {
            assertThat(http.walk("/v1/utxos?pending=true&" + filter, "/tx")).containsExactly(mint.hash());
        }
        assertThat(http.get("/v1/balance?pending=true&address=" + SHOP)
                        .ok()
                        .at("/assets/" + token.hex())
                        .asText())
                .isEqualTo("10");
        Http hiding = index.under("{hide: {policies: [" + policy.hex() + "]}}");
        for (String path : List.of(
                "/v1/balance?pending=true&address=" + SHOP,
                "/v1/utxos?pending=true",
                "/v1/pending?address=" + SHOP,
                "/api/v0/mempool/" + mint.hash())) {
            assertThat(http.get(path).ok().toString()).contains(policy.hex());
            assertThat(hiding.get(path).ok().toString()).doesNotContain(policy.hex());
        }
    }

    @Test
    void aWalkGoesOnPastWhatLeavesItsListAloneAndOtherwiseStartsAgain() {
        Purse stranger = Purse.fund(chain, new Payer(2), 1).get(0);
        index.append(chain.tip());
        Purse.Paid first = paid(purses.get(9), 5);
        List<JsonNode> before = http.walk(utxos);
        JsonNode firstPage = http.get(utxos + "&limit=6").ok();
        String second =
                Http.withCursor(utxos + "&limit=6", firstPage.get("nextCursor").asText());

        addBlock(paid(stranger, 5));
        assertThat(http.get(second).ok().get("items")).containsExactlyElementsOf(before.subList(6, 10));

        paid(purses.get(0), 5);
        Http.Answer afterAnArrival = http.get(second);
        assertThat(afterAnArrival.status()).isEqualTo(409);
        assertThat(afterAnArrival.body().get("detail").asText()).contains("pending transaction");
        String again = Http.withCursor(
                utxos + "&limit=6", afterAnArrival.body().get("resumeCursor").asText());
        JsonNode restarted = http.get(again).ok();
        assertThat(restarted.get("items"))
                .containsExactlyElementsOf(http.walk(utxos).subList(0, 6));

        addBlock(first);
        assertThat(http.get(Http.withCursor(
                                utxos + "&limit=6", restarted.get("nextCursor").asText()))
                        .status())
                .as("after one was confirmed")
                .isEqualTo(409);
    }

    @Test
    void thePastCannotHavePendingTransactionsApplied() {
        for (String past : List.of("confirmations=1", "until=0", "toSlot=5")) {
            for (String path : List.of(utxos, utxos.replace("utxos", "balance"))) {
                assertThat(http.get(path + "&" + past).body().get("detail").asText())
                        .contains("pending", past.substring(0, past.indexOf('=')));
            }
        }
    }

    @Test
    void blockfrostsMempoolHasWhatItsTransactionRoutesWillHave() {
        Purse.Paid first = paid(purses.get(0), 5);
        Purse.Paid second = accepted(first.change().pay(TestChain.enterprise(7), 6 * ADA));

        assertThat(mempool("")).containsExactly(first.hash(), second.hash());
        assertThat(mempool("?order=desc&count=1&page=2")).containsExactly(first.hash());
        assertThat(mempool("/addresses/" + SHOP)).containsExactly(first.hash());
        assertThat(mempool("/addresses/" + payer.address)).containsExactly(first.hash(), second.hash());
        JsonNode pending = http.get("/api/v0/mempool/" + second.hash()).ok();

        addBlock(first, second);
        JsonNode confirmed = http.get("/api/v0/txs/" + second.hash()).ok();
        JsonNode parts = http.get("/api/v0/txs/" + second.hash() + "/utxos").ok();
        assertThat(pending.get("tx").size()).isEqualTo(17);
        assertHasAllOf(pending.get("tx"), confirmed);
        assertHasAllOf(pending.at("/inputs/0"), parts.at("/inputs/0"));
        assertHasAllOf(pending.at("/outputs/1"), parts.at("/outputs/1"));
        assertThat(mempool("")).isEmpty();
        assertThat(http.get("/api/v0/mempool/" + second.hash()).status()).isEqualTo(404);
    }

    @Test
    void whatTheRulesHideIsHiddenWhileItIsPendingToo() {
        Purse.Paid payment = paid(purses.get(0), 5);
        List<String> paths = List.of(
                "/v1/pending",
                "/v1/pending?address=" + SHOP,
                "/v1/pending/" + payment.hash(),
                "/v1/utxos?pending=true&address=" + SHOP,
                "/v1/utxos?pending=true&sort=-lovelace&tx=" + payment.hash(),
                "/v1/balance?pending=true&address=" + SHOP,
                "/api/v0/mempool",
                "/api/v0/mempool/" + payment.hash(),
                "/api/v0/mempool/addresses/" + SHOP);
        String tellsOfIt = "(?s).*(\"" + payment.hash() + "\"|\"5000000\").*";

        try (TestAuthorizer authorizer = new TestAuthorizer()) {
            Http asking = index.under("{}\n" + authorizer.rule(20_000));
            for (String path : paths) {
                authorizer.does(allowing((question, item) -> true));
                assertThat(asking.get(path).ok()).isEqualTo(http.get(path).ok());
                assertThat(http.get(path).raw().body()).matches(tellsOfIt);
                authorizer.does(allowing((question, item) -> false));
                for (Http hiding : List.of(asking, index.under("{allow: {credentials: []}}"))) {
                    Http.Answer answer = hiding.get(path);
                    assertThat(answer.status()).as(path).isIn(200, 404);
                    assertThat(answer.raw().body()).as(path).doesNotMatch(tellsOfIt);
                }
                authorizer.does(TestAuthorizer.saying(500, "{}"));
                assertThat(asking.get(path).status()).as(path).isEqualTo(503);
            }
        }
    }

    @Test
    void aMatchedIndexWithASocketKnowsWhatIsPendingForItsKeysAlone() throws IOException {
        try (TestLedger node = new TestLedger();
                TestIndex matched = TestIndex.matching(chain.genesis, List.of(TestChain.key(1)))
                        .append(chain.blocks())) {
            node.add(chain.tip(), NumberedParameters.conway(), Map.of());
            Http server = matched.http(node.settings(Duration.ofMinutes(1)), null);
            Purse.Paid ours = purses.get(0).pay(SHOP, 5 * ADA);
            Purse.Paid theirs = purses.get(1).pay(TestChain.enterprise(7), 5 * ADA);
            assertThat(List.of(
                            send(server, ours.tx()).status(),
                            send(server, theirs.tx()).status()))
                    .containsOnly(202);
            matched.append(chain.add());

            assertThat(server.get("/v1/balance?pending=true&address=" + SHOP)
                            .ok()
                            .get("lovelace")
                            .asLong())
                    .isEqualTo(5 * ADA);
            assertThat(pendingIn(server, "?address=" + SHOP)).containsExactly(ours.hash());
            for (String path : List.of(
                    "/v1/pending",
                    "/v1/pending/" + theirs.hash(),
                    "/v1/pending?address=" + payer.address,
                    "/api/v0/mempool")) {
                assertThat(server.get(path).status()).as(path).isEqualTo(422);
            }
            matched.append(chain.add(ours.tx(), theirs.tx()));
            assertThat(server.get("/v1/pending/" + ours.hash())
                            .ok()
                            .get("status")
                            .asText())
                    .isEqualTo("confirmed");
        }
    }

    private List<Long> changes(Address address) {
        return http.get("/v1/pending?address=" + address)
                .ok()
                .get("items")
                .valueStream()
                .map(item -> item.at("/change/lovelace").asLong())
                .toList();
    }

    private long balance(String query) {
        return http.get("/v1/balance?address=" + payer.address + "&" + query)
                .ok()
                .get("lovelace")
                .asLong();
    }

    private List<String> mempool(String rest) {
        return Http.texts(http.get("/api/v0/mempool" + rest).ok(), "/tx_hash");
    }

    private static void assertHasAllOf(JsonNode part, JsonNode whole) {
        assertThat(part).isNotEmpty();
        part.forEachEntry((name, value) -> assertThat(value).as(name).isEqualTo(whole.get(name)));
    }
}
