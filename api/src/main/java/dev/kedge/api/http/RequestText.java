package dev.kedge.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.query.Problem;
import io.javalin.http.Context;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.util.UrlEncoded;

/** Reads a request's query string and body. Nothing malformed is dropped, as that could drop a filter. */
public final class RequestText {
    public static final int MAX_BODY_BYTES = 1 << 20;

    /** A client that is hung up on while it still sends never sees the refusal. */
    private static final int MAX_DISCARDED_BYTES = 4 << 20;

    private static final int MAX_JSON_DEPTH = 16;
    private static final int MAX_JSON_TOKENS = 20_000;
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS, DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    static {
        JSON.getFactory()
                .setStreamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(MAX_JSON_DEPTH)
                        .maxTokenCount(MAX_JSON_TOKENS)
                        .build());
    }

    private RequestText() {}

    /** The path's parameters, the query string's, and for a POST those of its JSON object, which alone can be null. */
    static Map<String, List<String>> parameters(Context request) {
        Map<String, List<String>> given = QueryString.of(request).given();
        request.pathParamMap().forEach((name, value) -> valuesOf(name, given).add(value));
        if (request.req().getMethod().equals("POST")) {
            json(body(request)).properties().forEach(field -> add(field.getKey(), field.getValue(), given));
        }
        return given;
    }

    /** Reads a query string, or a body in that form. Javalin's own reading passes over a parameter that it cannot decode. */
    public static Map<String, List<String>> form(String encoded) {
        Map<String, List<String>> given = new LinkedHashMap<>();
        try {
            UrlEncoded.decodeUtf8To(
                    encoded,
                    0,
                    encoded.length(),
                    (name, value) -> valuesOf(name, given).add(value));
        } catch (IllegalArgumentException e) {
            throw badlyEncoded(encoded);
        }
        return given;
    }

    public static Problem malformed(String what, String given, String expected) {
        return Problem.invalid("Invalid " + what + " " + Problem.quote(given) + ". It must be " + expected + ".");
    }

    public static byte[] body(Context request) {
        try {
            byte[] body = request.req().getContentLengthLong() > MAX_BODY_BYTES + MAX_DISCARDED_BYTES
                    ? null
                    : request.bodyInputStream().readNBytes(MAX_BODY_BYTES + 1);
            if (body == null || body.length > MAX_BODY_BYTES) {
                if (body != null) {
                    var unused = request.bodyInputStream().skip(MAX_DISCARDED_BYTES);
                }
                throw new Problem(
                        Problem.Code.TOO_LARGE, "The body is over " + MAX_BODY_BYTES + " bytes. Split the query.");
            }
            return body;
        } catch (IOException e) {
            throw new Problem(Problem.Code.INVALID_BODY, "The body did not arrive whole. Send the request again.");
        }
    }

    /** No body counts as the empty object. */
    public static ObjectNode json(byte[] body) {
        try {
            JsonNode json = JSON.readTree(body);
            if (json instanceof ObjectNode object) {
                return object;
            }
            if (json.isMissingNode()) {
                return JSON.createObjectNode();
            }
            throw new Problem(
                    Problem.Code.INVALID_BODY, "The body is not a JSON object. Send the parameters as its fields.");
        } catch (StreamConstraintsException e) {
            throw new Problem(
                    Problem.Code.INVALID_BODY,
                    "The body nests more than " + MAX_JSON_DEPTH + " deep, has more than " + MAX_JSON_TOKENS
                            + " values, or holds an endless name or number. Split the query.");
        } catch (IOException | NumberFormatException e) {
            String reason = e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
            throw new Problem(
                    Problem.Code.INVALID_BODY,
                    "The body is not JSON: " + Problem.quote(String.valueOf(reason)) + ". Send a JSON object.");
        }
    }

    private static void add(String name, JsonNode value, Map<String, List<String>> given) {
        if (value.isNull()) {
            given.putIfAbsent(name, null);
            return;
        }
        List<String> values = valuesOf(name, given);
        for (JsonNode item : value.isArray() ? value : List.of(value)) {
            if (item.isContainerNode() || item.isNull()) {
                throw Problem.invalid(Problem.quote(name)
                        + " holds an object, a null or a nested array. Give a value, or an array of values.");
            }
            values.add(item.asText());
        }
    }

    private static List<String> valuesOf(String name, Map<String, List<String>> given) {
        return given.computeIfAbsent(name, first -> new ArrayList<>());
    }

    public static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException e) {
            throw badlyEncoded(text);
        }
    }

    private static Problem badlyEncoded(String text) {
        return Problem.invalid(Problem.quote(text) + " is not percent-encoded properly. Write a % as %25.");
    }
}
