package dev.kedge.cli.operations;

import static dev.kedge.indexer.support.Following.eventually;
import static dev.kedge.indexer.support.TestChain.FUND;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.Api;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.RawRequest;
import dev.kedge.api.support.SlowBalances;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.support.TestSettings;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.indexer.support.TestChain;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Requests that take long, beside those that do not. */
class LongRequestsTest {
    private static final String BALANCE = "/v1/balance?address=" + enterprise(1_000);

    private final TestIndex index = TestIndex.of(new TestChain());

    @AfterEach
    void close() {
        index.close();
    }

    @Test
    void theyGetAThirdOfThePoolAndEachCallerAShareOfThat() throws IOException {
        try (Api api = new Api(index.url, TestSettings.of(0, 100, 10, HealthThresholds.DEFAULT, null))) {
            Http http = new Http(api.port());
            http.get(BALANCE).ok();
            List<CompletableFuture<Http.Answer>> balances;
            RawRequest ofAnother;
            try (SlowBalances slow = new SlowBalances(index)) {
                balances =
                        Stream.generate(() -> http.getLater(BALANCE)).limit(10).toList();
                eventually(() -> slow.heldFor(Duration.ofSeconds(3)) > 0);
                http.get("/v1/tip").ok();
                http.get("/v1/blocks").ok();
                eventually(() -> slow.heldFor(Duration.ZERO) == 2);
                ofAnother = RawRequest.fromAnother(http, RawRequest.get(BALANCE));
                eventually(() -> slow.heldFor(Duration.ofSeconds(2)) == 3);
                assertThat(slow.heldFor(Duration.ZERO)).isEqualTo(3);
            }
            try (RawRequest answered = ofAnother) {
                assertThat(answered.status()).isEqualTo(200);
            }
            assertThat(balances)
                    .allSatisfy(balance -> assertThat(
                                    balance.join().ok().get("lovelace").asLong())
                            .isEqualTo(FUND));
        }
    }

    @Test
    void oneThatUsesUpItsTimeIsNotInvitedBackAndOneThatALockHeldUpIs() throws SQLException {
        Http http = index.http();
        try (SlowBalances slow = new SlowBalances(index);
                Connection holder = index.url.connect();
                Statement lock = holder.createStatement()) {
            lock.execute("BEGIN; LOCK TABLE orphan");
            CompletableFuture<Http.Answer> heldUp = index.http(7).getLater("/v1/blocks?until=" + "0".repeat(64));
            Http.Answer costly = http.get(BALANCE);
            assertThat(List.of(costly.status(), costly.code())).containsExactly(422, "too_costly");
            assertThat(costly.raw().headers().firstValue("Retry-After")).isEmpty();
            assertThat(heldUp.join().status()).isEqualTo(503);
        }
    }

    @Test
    void aStopAnswersEveryRequestAndExitsWith0() throws IOException {
        try (KedgeProcess serve = new KedgeProcess("serve", "--port", 0, "--db-url", index.url.withPassword());
                SlowBalances slow = new SlowBalances(index);
                Socket upload = new Socket(
                        InetAddress.getLoopbackAddress(),
                        URI.create(serve.http().base()).getPort())) {
            serve.http().get("/v1/tip").ok();
            upload.getOutputStream()
                    .write("POST /v1/utxos/query HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\n{".getBytes(UTF_8));
            CompletableFuture<Http.Answer> endless = serve.http().getLater(BALANCE);
            eventually(() -> slow.heldFor(Duration.ofMillis(1_500)) > 0);
            assertThat(serve.sigterm().succeed()).doesNotContain("\tat ");
            assertThat(endless.join().status()).isEqualTo(503);
            assertThat(new String(upload.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 503")
                    .contains("Retry-After");
        }
    }

    @Test
    void aStopLetsARequestOfSeveralSecondsFinish() {
        try (KedgeProcess serve = new KedgeProcess("serve", "--port", 0, "--db-url", index.url.withPassword())) {
            CompletableFuture<Http.Answer> balance;
            try (SlowBalances slow = new SlowBalances(index)) {
                serve.http().get("/v1/tip").ok();
                balance = serve.http().getLater(BALANCE);
                eventually(() -> slow.heldFor(Duration.ofMillis(1_100)) > 0);
                serve.sigterm();
                eventually(() -> balance.isDone() || slow.heldFor(Duration.ofSeconds(5)) > 0);
            }
            assertThat(balance.join().ok().get("lovelace").asLong()).isEqualTo(FUND);
            serve.succeed();
        }
    }
}
