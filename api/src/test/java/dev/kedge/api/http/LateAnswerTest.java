package dev.kedge.api.http;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.access.Gate;
import dev.kedge.api.access.TrustedProxies;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.RawRequest;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

class LateAnswerTest {
    /** More than the sockets' buffers hold. */
    private static final int LARGE_BYTES = 16 << 20;

    private final CompletableFuture<Object> late = new CompletableFuture<>();

    @Test
    void oneThatIsNotReadHoldsNoThreadAndCountsAsUnsent() throws IOException {
        try (Gate gate = new Gate(null, TrustedProxies.NONE)) {
            HttpServer server = serve(gate);
            try (RawRequest unread = RawRequest.send(new Http(server.port()), RawRequest.get("/late"))) {
                eventually(() -> late.getNumberOfDependents() > 0);
                CompletableFuture<Boolean> made =
                        CompletableFuture.supplyAsync(() -> late.complete("x".repeat(LARGE_BYTES)));
                eventually(made::isDone);
                assertThat(unread.status()).isEqualTo(200);
                assertThat(UnsentResponse.bytes()).isGreaterThan(LARGE_BYTES);
            } finally {
                server.stop(() -> {});
            }
            eventually(() -> UnsentResponse.bytes() == 0);
        }
    }

    @Test
    void oneIsGzippedOnRequest() throws IOException {
        String text = "x".repeat(100_000);
        try (Gate gate = new Gate(null, TrustedProxies.NONE)) {
            HttpServer server = serve(gate);
            try {
                var answer = HttpClient.newHttpClient()
                        .sendAsync(
                                HttpRequest.newBuilder(URI.create(new Http(server.port()).base() + "/late"))
                                        .header("Accept-Encoding", "gzip")
                                        .build(),
                                HttpResponse.BodyHandlers.ofInputStream());
                eventually(() -> late.getNumberOfDependents() > 0);
                late.complete(text);

                assertThat(new GZIPInputStream(answer.join().body())).hasContent('"' + text + '"');
            } finally {
                server.stop(() -> {});
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The server awaits what a handler returns.
    private HttpServer serve(Gate gate) {
        HttpServer server = new HttpServer(
                List.of(Route.undescribed("/late", request -> late)),
                List.of(),
                new Reply(404, "none"),
                gate,
                new SimpleMeterRegistry());
        server.listen("127.0.0.1", 0);
        return server;
    }
}
