package dev.kedge.api.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.kedge.api.http.AuthorizerFailure;
import dev.kedge.api.http.WarningThrottle;
import dev.kedge.api.items.Json;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Authorizer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The operator's own service, which says of each row whether a caller may see it. Anything but a clear answer is a 503. */
final class HttpAuthorizer implements Authorizer {
    private static final Logger LOG = LoggerFactory.getLogger(HttpAuthorizer.class);
    private static final int MAX_ANSWER_BYTES = 1 << 20;
    private static final int MAX_TRIES = 16;
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    private final URI url;
    private final Duration timeout;
    private final WarningThrottle warnings = new WarningThrottle();

    private record Question(@Nullable String key, String list, List<RawValue> items) {}

    HttpAuthorizer(URI url, Duration timeout) {
        this.url = url;
        this.timeout = timeout;
    }

    @Override
    public String serialize(Object item) {
        return new String(Json.bytes(item), UTF_8);
    }

    @Override
    public List<Boolean> allows(@Nullable String key, String list, List<String> items) {
        Question question =
                new Question(key, list, items.stream().map(RawValue::new).toList());
        JsonNode allow = ask(Json.bytes(question)).path("allow");
        if (!allow.isArray()
                || allow.size() != items.size()
                || !allow.valueStream().allMatch(JsonNode::isBoolean)) {
            throw failure("did not answer with `allow`, holding one true or false for each item; it was sent "
                    + items.size());
        }
        return allow.valueStream().map(JsonNode::booleanValue).toList();
    }

    /** The JDK reuses connections that the other side has closed, and repeats no POST. A question is safe to repeat. */
    private JsonNode ask(byte[] question) {
        long deadline = System.nanoTime() + timeout.toNanos();
        for (int tries = 0; tries < MAX_TRIES; tries++) {
            Optional<JsonNode> answer = askOnce(question, Duration.ofNanos(Math.max(1, deadline - System.nanoTime())));
            if (answer.isPresent()) {
                return answer.get();
            }
        }
        throw failure("hung up " + MAX_TRIES + " times");
    }

    /** Empty if it hung up. */
    private Optional<JsonNode> askOnce(byte[] question, Duration timeLeft) {
        ByteArrayOutputStream answer = new ByteArrayOutputStream();
        CompletableFuture<HttpResponse<Void>> call = CLIENT.sendAsync(
                HttpRequest.newBuilder(url)
                        .timeout(timeLeft)
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofByteArray(question))
                        .build(),
                HttpResponse.BodyHandlers.ofByteArrayConsumer(part ->
                        part.filter(bytes -> answer.size() <= MAX_ANSWER_BYTES).ifPresent(answer::writeBytes)));
        try {
            // The request's own limit ends with the headers, and this one with the body.
            int status = call.get(timeLeft.toNanos(), TimeUnit.NANOSECONDS).statusCode();
            if (status != 200) {
                throw failure("answered with status " + status);
            }
            if (answer.size() > MAX_ANSWER_BYTES) {
                throw failure("answered with over " + MAX_ANSWER_BYTES + " bytes");
            }
            return Optional.of(JSON.readTree(answer.toByteArray()));
        } catch (TimeoutException | ExecutionException e) {
            if (e instanceof TimeoutException || e.getCause() instanceof HttpTimeoutException) {
                throw failure("did not answer within " + timeout.toMillis() + " ms");
            }
            if (e.getCause() instanceof ConnectException || e.getCause() instanceof SSLHandshakeException) {
                throw failure("cannot be reached");
            }
            return Optional.empty();
        } catch (IOException e) {
            throw failure("did not answer with JSON");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            // The server is stopping or the caller has hung up, and neither is the authorizer's fault.
            throw unchecked();
        } finally {
            call.cancel(true);
        }
    }

    // The URL's path and query can hold a secret.
    private Problem failure(String cause) {
        if (warnings.isDue()) {
            LOG.warn("The authorizer at {} {}. Requests get 503 until it answers", url.getRawAuthority(), cause);
        }
        return unchecked();
    }

    private static Problem unchecked() {
        return new AuthorizerFailure();
    }
}
