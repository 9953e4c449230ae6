package dev.kedge.api.node;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.http.WebUrls;
import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Caller;
import dev.kedge.query.fairness.Waiting;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The operator's Ogmios, of version 6 or later, which runs scripts against its node's ledger. */
public final class Ogmios {
    private static final Logger LOG = LoggerFactory.getLogger(Ogmios.class);
    private static final ObjectMapper JSON = new ObjectMapper();

    private static final int MOST_AT_ONCE = 16;

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private final Turns turns = new Turns(MOST_AT_ONCE, "transactions being evaluated");
    private final URI url;
    private final Duration timeout;

    public Ogmios(URI url, Duration timeout) {
        this.url = url;
        this.timeout = timeout;
    }

    /** Ogmios answers plain HTTP where it takes WebSockets, so either kind of URL does. */
    public static Optional<URI> parseUrl(String text) {
        return WebUrls.parse(text.strip().replaceFirst("(?i)^ws(?=s?://)", "http"));
    }

    /** Its JSON-RPC answer, with a result or an error. */
    public JsonNode evaluate(Caller caller, String transactionHex, ArrayNode additionalUtxos) {
        ObjectNode call = JSON.createObjectNode()
                .put("jsonrpc", "2.0")
                .put("method", "evaluateTransaction")
                .put("id", UUID.randomUUID().toString());
        ObjectNode parameters = call.putObject("params");
        parameters.putObject("transaction").put("cbor", transactionHex);
        parameters.set("additionalUtxo", additionalUtxos);
        return turns.during(
                caller,
                () -> Waiting.during(caller, () -> send(call)),
                () -> unavailable("had not answered when the server stopped"));
    }

    private JsonNode send(ObjectNode call) throws InterruptedException {
        CompletableFuture<HttpResponse<byte[]>> exchange = client.sendAsync(
                HttpRequest.newBuilder(url)
                        .timeout(timeout)
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(call.toString()))
                        .build(),
                HttpResponse.BodyHandlers.ofByteArray());
        try {
            JsonNode answer = JSON.readTree(
                    exchange.get(timeout.toNanos(), TimeUnit.NANOSECONDS).body());
            if (answer.has("jsonrpc")
                    && (answer.path("result").isArray() || answer.path("error").isObject())) {
                return answer;
            }
            throw unavailable("did not answer as Ogmios 6 and later do");
        } catch (TimeoutException | ExecutionException e) {
            boolean slow = e instanceof TimeoutException || e.getCause() instanceof HttpTimeoutException;
            throw unavailable(slow ? "has not answered within " + timeout.toSeconds() + " s" : "cannot be reached");
        } catch (IOException e) {
            throw unavailable("did not answer with JSON");
        } finally {
            exchange.cancel(true);
        }
    }

    // The URL's path and query can hold a secret.
    private Problem unavailable(String trouble) {
        LOG.debug("Ogmios at {} {}", url.getRawAuthority(), trouble);
        return new Problem(
                Problem.Code.NODE_UNAVAILABLE,
                "The Ogmios at this server's --ogmios " + trouble
                        + ". Try again, or evaluate the scripts in your SDK.");
    }
}
