package dev.kedge.cli.operations;

import static dev.kedge.indexer.support.Following.eventually;
import static dev.kedge.indexer.support.TestChain.base;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.Api;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestSettings;
import dev.kedge.api.v1.LongPolling;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.store.Activity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Requests that wait, on an API that shares nothing with the writer but the database. */
@Isolated("It looks at every thread of the JVM")
class WaitingTest {
    private static final String LIST = "/v1/transactions?address=" + base(1, 2);

    private final TestChain chain = new TestChain();
    private final TestIndex index = TestIndex.of(chain).append(chain.add(payment()));
    private final Api api = new Api(index.url, TestSettings.of(0, 100, 2, HealthThresholds.DEFAULT, null));
    private final Http http = new Http(api.port());

    @AfterEach
    void close() {
        try (index) {
            api.close();
        }
    }

    @Test
    void aBlockWithARowEndsTheWaitAndOneWithoutDoesNot() {
        CompletableFuture<Http.Answer> waiter = waitForNews(1).get(0);
        index.append(chain.add(chain.tx().pay(base(3, 4), 1).build()));
        ForgedTx news = payment();
        index.append(chain.add(news));
        JsonNode page = waiter.join().ok();
        assertThat(Http.texts(page.get("items"), "/hash"))
                .containsExactly(news.hash().hex());
        assertThat(page.at("/until/height").asInt()).isEqualTo(2);
    }

    @Test
    void aRollbackOfADeliveredRowEndsTheWait() {
        CompletableFuture<Http.Answer> waiter = waitForNews(1).get(0);
        index.rollBackTo(chain.undo(1));
        JsonNode problem = waiter.join().body();
        assertThat(List.of(
                        problem.get("code").asText(),
                        problem.at("/forkPoint/slot").asText()))
                .containsExactly("rolled_back", "-1");
        ForgedTx again = payment();
        index.append(chain.add(again));
        assertThat(http.get(LIST + "&wait=60&cursor="
                                + problem.get("resumeCursor").asText())
                        .ok()
                        .at("/items/0/hash")
                        .asText())
                .isEqualTo(again.hash().hex());
    }

    @Test
    void withNoNewsItEndsWithAnEmptyPageAndACursor() {
        JsonNode page = http.get(LIST + "&wait=1&cursor=" + followCursor()).ok();
        assertThat(page.get("items")).isEmpty();
        assertThat(page.get("followCursor").asText()).isEqualTo(followCursor());
    }

    @Test
    void moreWaitersThanThreadsAndConnectionsLeaveTheServerFree() {
        List<CompletableFuture<Http.Answer>> waiters = waitForNews(400);
        int inTransaction = Activity.count(index.url, "state LIKE 'idle in%'");
        assertThat(inTransaction).isZero();
        assertThat(Thread.getAllStackTraces().values())
                .noneMatch(stack -> Arrays.toString(stack).contains(LongPolling.class.getPackageName()));
        http.get("/v1/tip").ok();
        index.append(chain.add(payment()));
        assertThat(waiters)
                .allSatisfy(
                        waiter -> assertThat(waiter.join().ok().get("items")).hasSize(1));
    }

    @Test
    void stoppingTheServerAnswersThoseWhoWait() throws InterruptedException {
        CompletableFuture<Http.Answer> waiter = waitForNews(1).get(0);
        // Long enough for its connection to count as idle.
        Thread.sleep(500);
        api.close();
        assertThat(waiter.join().ok().get("followCursor").isTextual()).isTrue();
    }

    @Test
    void aServeProcessWakesToo() {
        try (KedgeProcess serve = new KedgeProcess("serve", "--port", 0, "--db-url", index.url.withPassword())) {
            Http other = serve.http();
            other.get(LIST).ok();
            CompletableFuture<Http.Answer> waiter = other.getLater(LIST + "&wait=60&cursor=" + followCursor());
            assertThatThrownBy(() -> waiter.get(1, TimeUnit.SECONDS)).isInstanceOf(TimeoutException.class);
            index.append(chain.add(payment()));
            assertThat(waiter.join().ok().get("items")).hasSize(1);
        }
    }

    @Test
    void aLaggingInstanceWaitsForTheCursorsBlock() {
        try (TestIndex ahead = TestIndex.of(chain).append(chain.add(payment(), payment()))) {
            String path = Http.withCursor(
                    LIST + "&limit=2",
                    ahead.http().get(LIST + "&limit=2").ok().get("nextCursor").asText());
            Http.Answer behind = http.get(path);
            assertThat(List.of(
                            behind.status(),
                            behind.code(),
                            behind.raw().headers().firstValue("Retry-After").orElseThrow()))
                    .containsExactly(503, "behind", "1");
            index.append(chain.tip());
            assertThat(http.get(path).ok()).isEqualTo(ahead.http().get(path).ok());
        }
    }

    private ForgedTx payment() {
        return chain.tx().pay(base(1, 2), 1).build();
    }

    private String followCursor() {
        return http.get(LIST).ok().get("followCursor").asText();
    }

    private List<CompletableFuture<Http.Answer>> waitForNews(int count) {
        String path = LIST + "&wait=60&cursor=" + followCursor();
        List<CompletableFuture<Http.Answer>> waiters = new ArrayList<>();
        // A few at a time, since a server that stalls during a burst of hundreds rightly refuses some.
        while (waiters.size() < count) {
            Stream.generate(() -> http.getLater(path))
                    .limit(Math.min(20, count - waiters.size()))
                    .forEach(waiters::add);
            eventually(() -> http.metric("kedge_waiting_requests") == waiters.size());
        }
        return waiters;
    }
}
