package dev.kedge.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the client does with answers that a real server seldom gives, or that a later one may. */
class RetriesTest {
    private static final String BLOCK =
            "{\"hash\": \"ab\", \"slot\": 1, \"height\": 1, \"time\": \"2024-01-01T00:00:00Z\", \"later\": [{}]}";

    private record Answer(int status, String retryAfter, String body) {}

    private final Deque<Answer> script = new ArrayDeque<>();
    private final List<Long> arrivals = new CopyOnWriteArrayList<>();
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final KedgeClient kedge =
            KedgeClient.at("http://127.0.0.1:" + server.getAddress().getPort() + "/");

    RetriesTest() throws IOException {
        server.createContext("/v1/", exchange -> {
            try (exchange) {
                arrivals.add(System.nanoTime());
                exchange.getRequestBody().readAllBytes();
                Answer answer = script.size() > 1 ? script.remove() : script.element();
                if (answer.status() > 0) {
                    exchange.getResponseHeaders().add("Retry-After", answer.retryAfter());
                    exchange.sendResponseHeaders(answer.status(), answer.body().length());
                    exchange.getResponseBody().write(answer.body().getBytes(UTF_8));
                }
            }
        });
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void waitsAsToldAndPassesOverFieldsThatItDoesNotKnow() {
        script.addAll(List.of(
                problem(429, "1", "rate_limited"),
                problem(503, "0", "behind"),
                new Answer(0, "", ""),
                new Answer(502, "soon", "<html>"),
                page(BLOCK, null)));
        assertThat(kedge.blocks().stream().map(Block::time)).containsExactly(Instant.parse("2024-01-01T00:00:00Z"));
        assertThat(Duration.ofNanos(arrivals.get(1) - arrivals.get(0))).isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    }

    @ParameterizedTest
    @CsvSource({"503,0,behind,4", "429,3600,rate_limited,1", "400,0,invalid_parameter,1", "500,0,internal,1"})
    void givesUpWithinItsBounds(int status, String retryAfter, String code, int requests) {
        script.add(problem(status, retryAfter, code));
        assertThatThrownBy(() -> kedge.withRetries(3).blocks().page())
                .hasMessage("why")
                .isInstanceOfSatisfying(
                        KedgeApiException.class,
                        e -> assertThat(List.of(e.status(), e.code())).containsExactly(status, code));
        assertThat(arrivals).hasSize(requests);
    }

    @Test
    void aStreamIsLazyAndRidesOutARollbackThatTookNoneOfItsRows() {
        script.addAll(List.of(
                page(BLOCK, "a"),
                new Answer(
                        409, "0", "{\"code\": \"rolled_back\", \"resumeCursor\": \"b\", \"forkPoint\": " + BLOCK + "}"),
                page("", "c"),
                page(BLOCK, "d")));
        Stream<Block> blocks = kedge.blocks().stream();
        assertThat(arrivals).isEmpty();
        assertThat(blocks.limit(2).toList()).hasSize(2);
        assertThat(arrivals).hasSize(4);
    }

    @ParameterizedTest
    @CsvSource({"500,internal", "401,unauthorized", "400,invalid_cursor", "400,other_chain"})
    void anOutageThatEndsInAFinalErrorIsNoRecovery(int status, String code) {
        script.addAll(List.of(problem(503, "0", "unavailable"), problem(status, "0", code)));
        assertThat(heardByATracker()).containsExactly("outage", code);
    }

    @Test
    void aRollbackEndsAnOutageAndSoDoesTheReadThatFollowsAnUnknownAnchor() {
        Answer away = problem(503, "0", "unavailable");
        for (String code : List.of("rolled_back", "unknown_anchor")) {
            script.clear();
            script.addAll(List.of(
                    page("", null), away, problem(409, "0", code), page("", null), problem(500, "0", "internal")));
            assertThat(heardByATracker()).as(code).containsExactly("outage", "recovered", "internal");
        }
    }

    /** Gives the outages and recoveries in order, and then the code of the error that ended the tracker. */
    private List<String> heardByATracker() {
        List<String> heard = new ArrayList<>();
        OutageListener listener = new OutageListener() {
            @Override
            public void onOutage(Outage outage) {
                heard.add("outage");
            }

            @Override
            public void onRecovery(Outage outage) {
                heard.add("recovered");
            }
        };
        assertThatThrownBy(() -> new UtxoTracker(kedge.utxos()).follow(set -> {}, listener))
                .isInstanceOfSatisfying(KedgeApiException.class, e -> heard.add(e.code()));
        return heard;
    }

    @Test
    void aDateInRetryAfterIsAWaitToo() {
        script.addAll(List.of(
                problem(
                        503,
                        DateTimeFormatter.RFC_1123_DATE_TIME.format(
                                ZonedDateTime.now(ZoneOffset.UTC).plusHours(1)),
                        "not_ready"),
                page(BLOCK, null)));
        assertThatThrownBy(kedge.blocks()::page)
                .as("an hour is too long to wait")
                .isInstanceOf(KedgeApiException.class);
        assertThat(arrivals).hasSize(1);
    }

    @Test
    void aPasswordInTheUrlIsNeverShown() {
        String url = "http://me:s3cret@127.0.0.1:" + server.getAddress().getPort();
        script.add(new Answer(200, "0", "<html>"));
        assertThatThrownBy(KedgeClient.at(url)::tip)
                .hasMessageContaining("127.0.0.1")
                .hasStackTraceContaining("Check the URL")
                .hasMessageNotContaining("s3cret");
        assertThatThrownBy(
                        () -> KedgeClient.at(url.replace("s3cret", "s3^/cret")).tip())
                .hasMessageNotContaining("s3");
        server.stop(0);
        assertThatThrownBy(KedgeClient.at(url).withRetries(0)::tip).hasMessageNotContaining("s3cret");
    }

    @Test
    void saysWhatIsWrongWithItsSetUpAndNeverShowsTheKey() {
        assertThatThrownBy(() -> KedgeClient.at("localhost:3000")).hasMessageContaining("http://");
        assertThatThrownBy(() -> kedge.withKey("sec\nret")).hasMessageNotContaining("sec");
        script.add(new Answer(200, "0", "<html>"));
        assertThatThrownBy(kedge::tip).hasMessageContaining("Check the URL");
        server.stop(0);
        assertThatThrownBy(kedge.withRetries(1)::tip).hasMessageContaining("does not answer");
    }

    private static Answer problem(int status, String retryAfter, String code) {
        return new Answer(status, retryAfter, "{\"code\": \"" + code + "\", \"detail\": \"why\"}");
    }

    private static Answer page(String item, String next) {
        return new Answer(
                200,
                "0",
                "{\"items\": [" + item + "], \"nextCursor\": " + (next == null ? null : '"' + next + '"')
                        + ", \"until\": " + BLOCK + ", \"later\": 1}");
    }
}
