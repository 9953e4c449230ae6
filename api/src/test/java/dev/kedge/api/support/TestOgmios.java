package dev.kedge.api.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.kedge.api.node.NodeSettings;
import dev.kedge.api.node.Ogmios;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import org.apache.commons.io.function.Uncheck;

/** A stand-in for Ogmios, which answers in the forms of its JSON schema. */
public final class TestOgmios implements AutoCloseable {
    private static final String BUDGETS = """
            "result": [{"validator": {"index": 0, "purpose": "spend"}, "budget": {"memory": 5, "cpu": 6}},
                       {"validator": {"index": 1, "purpose": "withdraw"}, "budget": {"memory": 7, "cpu": 8}}]""";

    /** The member that its answers have besides the envelope's. */
    public volatile String outcome = BUDGETS;

    /** The last question. */
    public volatile JsonNode asked;

    private final HttpServer server =
            Uncheck.get(() -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));

    public TestOgmios() {
        server.createContext("/", exchange -> {
            asked = new ObjectMapper().readTree(exchange.getRequestBody());
            byte[] answer = ("{\"jsonrpc\": \"2.0\", \"id\": \"1\", " + outcome + "}").getBytes(UTF_8);
            exchange.sendResponseHeaders(outcome.startsWith("\"error") ? 400 : 200, answer.length);
            exchange.getResponseBody().write(answer);
            exchange.close();
        });
        server.start();
    }

    public NodeSettings settings() {
        URI url = Ogmios.parseUrl("ws://127.0.0.1:" + server.getAddress().getPort())
                .orElseThrow();
        return new NodeSettings(null, url, Duration.ofMinutes(1));
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
