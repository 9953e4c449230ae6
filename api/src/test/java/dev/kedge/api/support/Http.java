package dev.kedge.api.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Calls a running API as a client would, and checks every JSON answer against /openapi.json. */
public final class Http {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final Duration PATIENCE = Duration.ofSeconds(90);
    private static final ObjectMapper JSON = new ObjectMapper();

    public record Answer(int status, JsonNode body, HttpResponse<String> raw) {
        public String code() {
            return body.path("code").asText();
        }

        public JsonNode ok() {
            assertThat(status).as("%s answered %s", raw.uri(), body).isEqualTo(200);
            return body;
        }
    }

    private static volatile Contract contract;

    private final String base;

    private final String key;

    public Http(int port) {
        this("http://127.0.0.1:" + port, null);
    }

    private Http(String base, String key) {
        this.base = base;
        this.key = key;
    }

    public Http withKey(String apiKey) {
        return new Http(base, apiKey);
    }

    /** The sum of the samples whose name and labels start like this. */
    public double metric(String start) {
        return get("/metrics")
                .raw()
                .body()
                .lines()
                .filter(line -> line.startsWith(start))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }

    /** Why the server is not ready, or nothing if it is. */
    public String whyNotReady() {
        return get("/health/ready").body().path("detail").asText();
    }

    public String base() {
        return base;
    }

    public Answer get(String path) {
        return send(HttpRequest.newBuilder(URI.create(base + path)));
    }

    /** A request with no body. */
    public Answer call(String method, String path) {
        return send(
                HttpRequest.newBuilder(URI.create(base + path)).method(method, HttpRequest.BodyPublishers.noBody()));
    }

    public Answer post(String path, Object body) {
        String text = body instanceof String raw ? raw : JSON.valueToTree(body).toString();
        return send(HttpRequest.newBuilder(URI.create(base + path))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(text)));
    }

    public CompletableFuture<Answer> getLater(String path) {
        return CLIENT.sendAsync(
                        built(HttpRequest.newBuilder(URI.create(base + path))), HttpResponse.BodyHandlers.ofString())
                .thenApply(this::checked);
    }

    public Answer send(HttpRequest.Builder request) {
        try {
            return checked(CLIENT.send(built(request), HttpResponse.BodyHandlers.ofString()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private HttpRequest built(HttpRequest.Builder request) {
        return (key == null ? request : request.header("Authorization", "Bearer " + key))
                .timeout(PATIENCE)
                .build();
    }

    private Answer checked(HttpResponse<String> response) {
        if (!response.headers().firstValue("Content-Type").orElse("").contains("json")) {
            return new Answer(response.statusCode(), JSON.missingNode(), response);
        }
        try {
            JsonNode body = JSON.readTree(response.body());
            if (response.uri().getPath().startsWith(BlockfrostContract.BASE)) {
                BlockfrostContract.check(response, body);
            } else if (response.uri().getPath().startsWith(KupoContract.BASE)) {
                KupoContract.check(response, body);
            } else if (!response.uri().getPath().equals("/openapi.json")) {
                contract().check(response, body);
            }
            return new Answer(response.statusCode(), body, response);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Contract contract() {
        if (contract == null) {
            contract = new Contract(get("/openapi.json").ok());
        }
        return contract;
    }

    /** Every page of a list, to the end. */
    public List<JsonNode> pages(String path) {
        List<JsonNode> pages = new ArrayList<>(List.of(get(path).ok()));
        for (JsonNode last = pages.get(0); !last.get("nextCursor").isNull(); pages.add(last)) {
            assertThat(pages.size()).as("pages of %s", path).isLessThan(100_000);
            last = get(withCursor(path, last.get("nextCursor").asText())).ok();
        }
        return pages;
    }

    public List<JsonNode> walk(String path) {
        return pages(path).stream()
                .flatMap(page -> page.get("items").valueStream())
                .toList();
    }

    /** One field of every item, by JSON pointer. */
    public List<String> walk(String path, String pointer) {
        return texts(walk(path), pointer);
    }

    public static String withCursor(String path, String cursor) {
        return path + (path.contains("?") ? "&" : "?") + "cursor=" + cursor;
    }

    /** Takes them out of blocks, since a matched index cannot know all. The paging model holds it to those that it can. */
    public static JsonNode withoutFees(JsonNode blocks) {
        blocks.findParents("fees").forEach(block -> ((ObjectNode) block).remove("fees"));
        return blocks;
    }

    public static List<String> texts(Iterable<JsonNode> items, String pointer) {
        List<String> texts = new ArrayList<>();
        items.forEach(item -> texts.add(item.requiredAt(pointer).asText()));
        return texts;
    }
}
