package dev.kedge.api.http;

import static dev.kedge.indexer.support.Following.eventually;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.Http;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.RawRequest;
import dev.kedge.api.support.SlowBalances;
import dev.kedge.api.support.TestAuthorizer;
import dev.kedge.api.support.TestLedger;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** A request whose caller has gone gives up its place and its query. */
class HangUpsTest extends OnTestChain {
    private static final String BALANCE = "/v1/balance?address=" + enterprise(1_000);
    private static final String CANCELLED = "kedge_problems_total{code=\"invalid_request\"";
    private static final Duration AS_A_LONG_REQUEST = Duration.ofMillis(1_100);

    @Test
    void aQueryIsCancelledAndSoIsARequestInLineBehindIt() throws IOException {
        try (SlowBalances slow = new SlowBalances(index)) {
            try (RawRequest first = RawRequest.send(http, RawRequest.get(BALANCE));
                    RawRequest second = RawRequest.send(http, RawRequest.get(BALANCE))) {
                eventually(() -> slow.heldFor(AS_A_LONG_REQUEST) == 1 && slow.heldFor(Duration.ZERO) == 1);
            }
            eventually(() -> http.metric("kedge_requests_seconds_count{route=\"/v1/balance\"") == 2);
            assertThat(http.metric(CANCELLED)).isEqualTo(2);
            assertThat(slow.heldFor(Duration.ZERO)).isZero();
        }
        http.get(BALANCE).ok();
    }

    @Test
    void aWaitForNewsEnds() throws IOException {
        try (RawRequest waiter = RawRequest.send(http, RawRequest.get(waitForABlock()))) {
            eventually(() -> http.metric("kedge_waiting_requests") == 1);
        }
        eventually(() -> http.metric("kedge_requests_seconds_count{route=\"/v1/blocks\"") == 2);
        assertThat(http.metric(CANCELLED)).isOne();
        assertThat(http.metric("kedge_waiting_requests")).isZero();
    }

    @Test
    void aWaitForTheAuthorizerEnds() throws IOException {
        CompletableFuture<Boolean> asked = new CompletableFuture<>();
        CompletableFuture<Boolean> verdict = new CompletableFuture<>();
        try (TestAuthorizer authorizer = new TestAuthorizer()) {
            authorizer.does(TestAuthorizer.allowing((question, item) -> asked.complete(true) && verdict.join()));
            Http guarded = index.http(100, "anonymous: {}\n" + authorizer.rule(20_000));
            try (RawRequest waiter = RawRequest.send(guarded, RawRequest.get("/v1/utxos"))) {
                eventually(asked::isDone);
            }
            eventually(() -> guarded.metric(CANCELLED) == 1);
            verdict.complete(true);
        }
    }

    @Test
    void aWaitForTheNodeEnds() throws IOException {
        try (TestLedger node = new TestLedger()) {
            node.relay.script().stall(true);
            Http withNode = index.http(node.settings(Duration.ofMinutes(10)), null);
            try (RawRequest waiter = RawRequest.send(withNode, RawRequest.get("/v1/parameters"))) {
                eventually(() -> node.relay.script().connections() == 1);
            }
            eventually(() -> withNode.metric(CANCELLED) == 1);
        }
    }

    @Test
    void aSecondRequestOnTheConnectionIsNoHangUpAndIsNotLost() throws IOException {
        String wait = RawRequest.get(waitForABlock());
        try (RawRequest both = RawRequest.send(http, wait)) {
            eventually(() -> http.metric("kedge_waiting_requests") == 1);
            both.write("GET /health/live HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n");
            // Once a later hang-up has been noticed, the first connection has been looked at too.
            try (RawRequest leaving = RawRequest.send(http, wait)) {
                eventually(() -> http.metric("kedge_waiting_requests") == 2);
            }
            eventually(() -> http.metric(CANCELLED) == 1);
            index.append(chain.add());
            assertThat(both.rest())
                    .startsWith("HTTP/1.1 200")
                    .containsSubsequence(chain.tip().header().hash().hex(), "HTTP/1.1 200", "\"live\"");
        }
    }

    private String waitForABlock() {
        return "/v1/blocks?wait=60&cursor="
                + http.get("/v1/blocks").ok().get("followCursor").asText();
    }
}
