package dev.kedge.api.access;

import static dev.kedge.api.support.TestAuthorizer.allowing;
import static dev.kedge.api.support.TestAuthorizer.saying;
import static dev.kedge.indexer.support.Following.eventually;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.Api;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestAuthorizer;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.sql.Sessions;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class AuthorizerTest {
    private static final TestAuthorizer.Behaviour ALLOW = allowing((question, item) -> true);

    private final TestChain chain = new TestChain();
    private final TestIndex index = TestIndex.of(chain);
    private final TestAuthorizer authorizer = new TestAuthorizer();
    private final Http http = index.http(Api.DEFAULT_SCAN_BUDGET, "anonymous: {}\n" + authorizer.rule(20_000));

    @AfterEach
    void close() {
        authorizer.close();
        index.close();
    }

    @Test
    void withAFifthHiddenPagesAreFullAndNearlyAllTakeOneFetch() {
        TxBuilder tx = chain.tx();
        IntStream.range(0, 4_000).forEach(i -> tx.pay(enterprise(10_000 + i), 1));
        index.append(chain.add(tx.build()));
        authorizer.does(allowing((question, item) -> TestAuthorizer.lotOf(item) >= 20));
        for (int limit : new int[] {100, 25}) {
            authorizer.questions.clear();
            List<JsonNode> pages = http.pages("/v1/addresses?limit=" + limit);
            assertThat(pages.subList(0, pages.size() - 1))
                    .hasSizeGreaterThan(30)
                    .allMatch(page -> page.get("items").size() == limit);
            // Each fetch is one question.
            assertThat(authorizer.questions.size()).isBetween(pages.size(), pages.size() * 105 / 100);
            assertThat(pages.stream().flatMap(page -> page.get("items").valueStream()))
                    .containsExactlyElementsOf(index.http().walk("/v1/addresses?limit=1000").stream()
                            .filter(item -> TestAuthorizer.lotOf(item) >= 20)
                            .toList());
        }
        assertThat(authorizer.questions.get(0).get("key").isNull()).isTrue();
        assertThat(authorizer.questions.get(0).get("list").asText()).isEqualTo("addresses");
    }

    @Test
    void aTransactionWithManyOutputsDoesNotSwellTheBatch() {
        Map<AssetId, BigInteger> one = Map.of(TestChain.asset(1, "a"), BigInteger.ONE);
        TxBuilder airdrop = chain.tx().mint(one);
        IntStream.range(0, 500).forEach(i -> airdrop.pay(enterprise(i), 1, one));
        index.append(chain.add(airdrop.build()));
        assertThat(http.get("/v1/utxos?limit=9&policy=" + TestChain.policy(1))
                        .ok()
                        .get("items"))
                .hasSize(9);
        assertThat(authorizer.questions.stream()
                        .map(question -> question.get("items").size()))
                .containsExactly(15);
    }

    @Test
    void aRowThatCannotBeCheckedIsNotServedAndTheCursorStaysGood() {
        index.append(List.of(chain.add(), chain.add()));
        String next = Http.withCursor(
                "/v1/blocks",
                http.get("/v1/blocks?limit=1").ok().get("nextCursor").asText());
        Http hasty = index.http(Api.DEFAULT_SCAN_BUDGET, "anonymous: {}\n" + authorizer.rule(200));
        TestAuthorizer.Behaviour silent = (question, exchange) -> Thread.sleep(60_000);
        TestAuthorizer.Behaviour stalling = (question, exchange) -> {
            exchange.sendResponseHeaders(200, 100);
            exchange.getResponseBody().flush();
            Thread.sleep(60_000);
        };
        List<TestAuthorizer.Behaviour> faults = new ArrayList<>(List.of(
                silent,
                stalling,
                (question, exchange) -> {},
                saying(403, "{\"allow\": [true]}"),
                saying(302, "{\"allow\": [true]}")));
        Stream.of(
                        "",
                        "yes",
                        "[true]",
                        "{\"allow\": true}",
                        "{\"allow\": []}",
                        "{\"allow\": [true, true]}",
                        "{\"allow\": [1]}",
                        "{\"allow\": [\"true\"]}",
                        "{\"allow\": [null]}",
                        "{\"allow\": [true]} x",
                        "{\"allow\": [false], \"allow\": [true]}",
                        "{\"allow\": [true]}" + " ".repeat(2 << 20))
                .forEach(body -> faults.add(saying(200, body)));
        for (TestAuthorizer.Behaviour fault : faults) {
            authorizer.does(fault);
            Http.Answer answer = (faults.indexOf(fault) < 2 ? hasty : http).get(next);
            assertThat(answer.code()).as("fault %d", faults.indexOf(fault)).isEqualTo("unavailable");
            assertThat(answer.raw().headers().firstValue("Retry-After")).isPresent();
        }
        authorizer.does(ALLOW);
        assertThat(Http.texts(http.get(next).ok().get("items"), "/height")).containsExactly("1");
    }

    @Test
    void requestsThatWaitForItHoldNoConnection() {
        CountDownLatch go = new CountDownLatch(1);
        authorizer.does((question, exchange) -> {
            go.await();
            ALLOW.answer(question, exchange);
        });
        // Three times the pool.
        List<CompletableFuture<Http.Answer>> held =
                Stream.generate(() -> http.getLater("/v1/utxos")).limit(12).toList();
        eventually(() -> authorizer.questions.size() == held.size());
        assertThat(Sessions.<Integer>read(
                        index.url,
                        sql -> sql.fetch(
                                        "SELECT FROM pg_stat_activity WHERE datname = current_database() AND state = 'idle in transaction'")
                                .size()))
                .isZero();
        http.get("/v1/tip").ok();
        go.countDown();
        assertThat(held)
                .allSatisfy(
                        answer -> assertThat(answer.join().ok().get("items")).hasSize(50));
    }

    @Test
    void aRollbackWhileItThinksNeverLetsADeadRowThrough() {
        index.append(List.of(chain.add(), chain.add(), chain.add()));
        String cursor = http.get("/v1/blocks?sort=-chain&limit=1")
                .ok()
                .get("nextCursor")
                .asText();
        forkDuringNextQuestion();
        assertThat(http.get("/v1/blocks?sort=-chain&cursor=" + cursor).code()).isEqualTo("rolled_back");

        forkDuringNextQuestion();
        JsonNode page = http.get("/v1/blocks").ok();
        assertThat(page).isEqualTo(index.http().get("/v1/blocks").ok());
        assertThat(page.at("/until/hash").asText())
                .isEqualTo(chain.tip().header().hash().hex());
    }

    @Test
    void aChainThatGrowsFasterThanItAnswersStillGivesExactPagesAndBalances() {
        index.append(chain.add(chain.tx().pay(enterprise(1), 5).build()));
        authorizer.does((question, exchange) -> {
            index.append(chain.add(chain.tx().pay(enterprise(1), 5).build()));
            allowing((asked, item) -> TestAuthorizer.lotOf(item) >= 70
                            || item.path("lovelace").asInt() == 5)
                    .answer(question, exchange);
        });
        for (String path : List.of("/v1/utxos?sort=-chain&limit=8", "/v1/balance?address=" + enterprise(1))) {
            String tip = chain.tip().header().hash().hex();
            JsonNode answer = http.get(path).ok();
            assertThat(answer.at("/until/hash").asText()).isEqualTo(tip);
            JsonNode whole = index.http()
                    .get(path.replace("limit=8", "limit=100") + "&until=" + tip)
                    .ok();
            assertThat(answer.path("lovelace")).isEqualTo(whole.path("lovelace"));
            assertThat(answer.path("items"))
                    .containsExactlyElementsOf(whole.path("items")
                            .valueStream()
                            .filter(item -> TestAuthorizer.lotOf(item) >= 70
                                    || item.get("lovelace").asInt() == 5)
                            .limit(8)
                            .toList());
        }
    }

    @Test
    void aHiddenRowIsNoNewsForAWaiter() {
        String follow = http.get("/v1/blocks").ok().get("followCursor").asText();
        authorizer.does(allowing((question, item) -> item.get("height").asInt() > 0));
        CompletableFuture<Http.Answer> waiter = http.getLater("/v1/blocks?wait=60&cursor=" + follow);
        index.append(chain.add());
        eventually(() -> authorizer.questions.size() == 1 && http.metric("kedge_waiting_requests") == 1);
        index.append(chain.add());
        assertThat(Http.texts(waiter.join().ok().get("items"), "/height")).containsExactly("1");
    }

    private void forkDuringNextQuestion() {
        authorizer.does((question, exchange) -> {
            authorizer.does(ALLOW);
            index.rollBackTo(chain.undo(2));
            index.append(List.of(chain.add(), chain.add()));
            ALLOW.answer(question, exchange);
        });
    }
}
