package dev.kedge.e2e.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import dev.kedge.api.support.Http;
import dev.kedge.client.KedgeClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.BiFunction;

/** A server on loopback in Kedge's place, so that a test can see a client's requests and act between them. */
public final class StandIn implements AutoCloseable {
    static {
        // Without this, every answer waits 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    public record Reply(int status, String body) {
        public static Reply of(Http.Answer answer) {
            return new Reply(answer.status(), answer.raw().body());
        }
    }

    private final HttpServer server;

    /** Replies by a request's path and body. */
    public StandIn(BiFunction<String, String, Reply> replies) {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", exchange -> {
            try (exchange) {
                Reply reply = replies.apply(
                        exchange.getRequestURI().toString(),
                        new String(exchange.getRequestBody().readAllBytes(), UTF_8));
                byte[] body = reply.body().getBytes(UTF_8);
                // A browser loads a module only under its type.
                if (exchange.getRequestURI().getPath().endsWith(".js")) {
                    exchange.getResponseHeaders().set("Content-Type", "text/javascript");
                }
                exchange.sendResponseHeaders(reply.status(), body.length);
                exchange.getResponseBody().write(body);
            }
        });
        server.start();
    }

    /** It never retries, which would hide a failure of the test's own. */
    public KedgeClient client() {
        return KedgeClient.at(base()).withRetries(0);
    }

    public String base() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
