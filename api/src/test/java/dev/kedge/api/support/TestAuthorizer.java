package dev.kedge.api.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.kedge.cardano.Hash;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An authorizer on loopback, whose answers a test decides. */
public final class TestAuthorizer implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();

    static {
        // Without this, every answer waits 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    public interface Behaviour {
        void answer(JsonNode question, HttpExchange exchange) throws Exception;
    }

    public final List<JsonNode> questions = Collections.synchronizedList(new ArrayList<>());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;
    private volatile Behaviour behaviour = allowing((question, item) -> true);

    public TestAuthorizer() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 100);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            try (exchange) {
                JsonNode question = JSON.readTree(exchange.getRequestBody());
                questions.add(question);
                behaviour.answer(question, exchange);
            } catch (Exception e) {
                throw new IOException(e);
            }
        });
        server.start();
    }

    public static Behaviour allowing(BiPredicate<JsonNode, JsonNode> rule) {
        return (question, exchange) -> saying(
                        200,
                        "{\"allow\": "
                                + question.get("items")
                                        .valueStream()
                                        .map(item -> rule.test(question, item))
                                        .toList() + "}")
                .answer(question, exchange);
    }

    public static Behaviour saying(int status, String body) {
        return (question, exchange) -> {
            exchange.sendResponseHeaders(status, body.getBytes(UTF_8).length);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        };
    }

    /** From 0 to 99, by what the item is: the same whatever else it says. */
    public static int lotOf(JsonNode item) {
        String identity = Stream.of("hash", "address", "tx", "index", "policy", "name")
                .map(field -> item.path(field).asText())
                .collect(Collectors.joining("/"));
        return Math.floorMod(Hash.of(identity.getBytes(UTF_8)).hashCode(), 100);
    }

    public TestAuthorizer does(Behaviour next) {
        behaviour = next;
        questions.clear();
        return this;
    }

    /** Its line of the access file. */
    public String rule(int timeoutMillis) {
        return "authorizer: {url: \"http://127.0.0.1:" + server.getAddress().getPort() + "/check\", timeoutMs: "
                + timeoutMillis + "}\n";
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
