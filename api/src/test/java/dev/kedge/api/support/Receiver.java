package dev.kedge.api.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToIntFunction;
import org.apache.commons.io.function.Uncheck;

/** A webhook's receiver on loopback. */
public final class Receiver implements AutoCloseable {
    public static final String SECRET =
            "whsec_" + Base64.getEncoder().encodeToString("a secret of enough bytes".getBytes(UTF_8));

    /** A reply that hangs up with no status. */
    public static final int HANG_UP = 0;

    private static final ObjectMapper JSON = new ObjectMapper();

    static {
        // Without this, every answer waits 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    /** The headers' names are in lower case. */
    public record Post(String path, Map<String, String> headers, String body) {
        public String id() {
            return headers.get("webhook-id");
        }

        public JsonNode json() {
            return Uncheck.get(() -> JSON.readTree(body));
        }
    }

    public final List<Post> posts = new CopyOnWriteArrayList<>();
    public volatile ToIntFunction<Post> replies = post -> 204;
    private final HttpServer server;

    public Receiver() {
        server = Uncheck.get(() -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
        server.createContext("/", exchange -> {
            try (exchange) {
                Map<String, String> headers = new HashMap<>();
                exchange.getRequestHeaders()
                        .forEach((name, values) -> headers.put(name.toLowerCase(Locale.ROOT), values.get(0)));
                Post post = new Post(
                        exchange.getRequestURI().getPath(),
                        headers,
                        new String(exchange.getRequestBody().readAllBytes(), UTF_8));
                int status = replies.applyAsInt(post);
                posts.add(post);
                if (status != HANG_UP) {
                    exchange.getResponseHeaders().set("Location", "/elsewhere");
                    exchange.sendResponseHeaders(status, -1);
                }
            }
        });
        server.start();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/hook";
    }

    /** An entry of a webhook file. */
    public String entry(String name, String query) {
        return "  - {name: %s, url: \"%s\", secret: %s, query: \"%s\"}\n".formatted(name, url(), SECRET, query);
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
