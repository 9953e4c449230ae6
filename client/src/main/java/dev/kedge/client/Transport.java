package dev.kedge.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Sends requests, and repeats those that only came at a bad time. That is safe for a read.
 *
 * @param follower null for ordinary calls. If it is set, every outage is ridden out, whatever {@code retries} is
 */
record Transport(
        HttpClient http, ServerUrl base, @Nullable String key, int retries, Patience.@Nullable Endless follower) {
    /** This is longer than the server ever holds or runs a request. */
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    private static final String UNEXPECTED = "unexpected_answer";

    Transport(HttpClient http, ServerUrl base, @Nullable String key, int retries) {
        this(http, base, key, retries, null);
    }

    Transport ridingOutOutages(OutageListener listener) {
        return new Transport(http, base, key, retries, new Patience.Endless(listener));
    }

    <T> T get(String path, Json.Reader<T> type) {
        return send(request(path).build(), type);
    }

    /** Sends the parameters by POST, which has room for any number of values. */
    <T> T query(String path, Map<String, List<String>> parameters, Json.Reader<T> type) {
        HttpRequest request = posting(path, parameters);
        if (follower == null || !parameters.containsKey("wait")) {
            return send(request, type);
        }
        // The repeated request leaves out `wait`, so that the end of the outage shows at once.
        Map<String, List<String>> atOnce = new HashMap<>(parameters);
        atOnce.remove("wait");
        return send(request, posting(path, atOnce), type, patience());
    }

    /** Sends a change that is safe to repeat. */
    <T> T write(String method, String path, Map<String, List<String>> fields, Json.Reader<T> type) {
        return send(
                request(path)
                        .header("Content-Type", "application/json")
                        .method(
                                method,
                                HttpRequest.BodyPublishers.ofString(
                                        Json.MAPPER.valueToTree(fields).toString()))
                        .build(),
                type);
    }

    /** Gives the transaction's hash. The request is not repeated once it may have reached the node, which would then reject it as spent. */
    String submit(byte[] transaction) {
        HttpRequest request = request("transactions")
                .header("Content-Type", "application/cbor")
                .POST(HttpRequest.BodyPublishers.ofByteArray(transaction))
                .build();
        return send(
                request,
                request,
                body -> Json.MAPPER.readTree(body).path("hash").asText(),
                new Patience.Bounded(retries, Set.of(429)));
    }

    /** Calls one of the demo's controls. That is not repeated once it may have been done. */
    Demo.State control(String name, Map<String, ?> fields) {
        HttpRequest request = requestTo(base.api(this::answers).replaceFirst("/v1$", "/demo/") + name)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(
                        Json.MAPPER.valueToTree(fields).toString()))
                .build();
        return send(request, request, Json.reader(Demo.State.class), new Patience.Bounded(retries, Set.of(429)));
    }

    @Override
    public String toString() {
        return base.toString();
    }

    private HttpRequest posting(String path, Map<String, List<String>> parameters) {
        return request(path + "/query")
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(
                        Json.MAPPER.valueToTree(parameters).toString()))
                .build();
    }

    private HttpRequest.Builder request(String path) {
        return requestTo(base.api(this::answers) + "/" + path);
    }

    private boolean answers(String url) {
        try {
            return send(requestTo(url).build(), Json.MAPPER::readTree).has("hash");
        } catch (KedgeApiException e) {
            if (e.code().equals(UNEXPECTED) && !Patience.Endless.isOutage(e)) {
                return false;
            }
            throw e;
        }
    }

    private HttpRequest.Builder requestTo(String url) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url));
        return key == null ? request : request.header("Authorization", "Bearer " + key);
    }

    private <T> T send(HttpRequest request, Json.Reader<T> type) {
        return send(request, request, type, patience());
    }

    private Patience patience() {
        return follower == null ? new Patience.Bounded(retries, Patience.PASSING) : follower;
    }

    private <T> T send(HttpRequest first, HttpRequest again, Json.Reader<T> type, Patience patience) {
        try {
            for (HttpRequest request = first; ; request = again) {
                Duration retryAfter = null;
                KedgeApiException failure;
                try {
                    HttpResponse<byte[]> answer = exchange(request);
                    if (answer.statusCode() == 200 || answer.statusCode() == 202) {
                        T result = read(answer.body(), type);
                        patience.answered();
                        return result;
                    }
                    failure = problem(answer);
                    retryAfter = RetryAfter.of(answer.headers()).orElse(null);
                } catch (IOException e) {
                    failure = new KedgeApiException(
                            0,
                            "unreachable",
                            "Kedge does not answer at " + base + ". Check the URL, and that it is running.",
                            e);
                }
                Optional<Duration> pause = patience.after(failure, retryAfter);
                if (pause.isEmpty()) {
                    throw failure;
                }
                Thread.sleep(pause.get().toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new KedgeApiException(0, KedgeApiException.INTERRUPTED, "The thread was interrupted.", e);
        }
    }

    // A request's own time limit ends with the headers, and a server can vanish after those.
    private HttpResponse<byte[]> exchange(HttpRequest request) throws IOException, InterruptedException {
        CompletableFuture<HttpResponse<byte[]>> answer =
                http.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray());
        try {
            return answer.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            throw new IOException(e);
        } finally {
            answer.cancel(true);
        }
    }

    private <T> T read(byte[] body, Json.Reader<T> type) {
        try {
            return type.read(body);
        } catch (IOException e) {
            throw notKedge(200, e);
        }
    }

    private KedgeApiException problem(HttpResponse<byte[]> answer) {
        try {
            JsonNode problem = Json.MAPPER.readTree(answer.body());
            String code = problem.path("code").asText();
            String detail = problem.path("detail").asText();
            if (code.equals("rolled_back")) {
                return new RolledBackException(
                        detail,
                        Json.MAPPER.treeToValue(problem.get("forkPoint"), BlockReference.class),
                        problem.path("resumeCursor").textValue());
            }
            if (code.equals("rejected")) {
                return new RejectedException(
                        detail,
                        problem.path("rules")
                                .valueStream()
                                .map(JsonNode::asText)
                                .toList(),
                        problem.path("reason").textValue());
            }
            // A route that is missing must never pass for a block that is.
            if (code.equals("not_found") && detail.startsWith("There is no route")) {
                return new KedgeApiException(
                        answer.statusCode(),
                        UNEXPECTED,
                        "Kedge's routes are not under " + base
                                + ". Give the server's own URL, such as http://127.0.0.1:3000. If it is that, the server is too old for this call.",
                        null);
            }
            return code.isEmpty()
                    ? notKedge(answer.statusCode(), null)
                    : new KedgeApiException(answer.statusCode(), code, detail, null);
        } catch (IOException e) {
            return notKedge(answer.statusCode(), e);
        }
    }

    private KedgeApiException notKedge(int status, @Nullable Exception cause) {
        return new KedgeApiException(
                status,
                UNEXPECTED,
                base + " answered " + status
                        + " with something that Kedge would not. Check the URL, and any proxy on the way.",
                cause);
    }
}
