package dev.kedge.api.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.net.http.HttpResponse;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Checks answers against the server's own /openapi.json. */
final class Contract {
    private static final SchemaRegistry REGISTRY =
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);

    private final JsonNode document;
    private final Map<JsonNode, Schema> schemas = new ConcurrentHashMap<>();
    private final Map<String, Pattern> paths = new ConcurrentHashMap<>();

    Contract(JsonNode document) {
        this.document = document;
        // The published schemas leave room for later fields. Today's answers must have none that they do not describe.
        document.at("/components/schemas").forEach(schema -> ((ObjectNode) schema).put("additionalProperties", false));
    }

    void check(HttpResponse<String> response, JsonNode body) {
        String path = response.uri().getPath();
        String method = response.request().method().toLowerCase(Locale.ROOT);
        JsonNode responses = document.get("paths").properties().stream()
                .filter(route -> route.getValue().has(method)
                        && paths.computeIfAbsent(route.getKey(), Contract::pattern)
                                .matcher(path)
                                .matches())
                .map(route -> route.getValue().get(method).get("responses"))
                .findFirst()
                .orElse(null);
        if (responses == null) {
            assertThat(response.statusCode())
                    .as("%s %s is not described", method, path)
                    .isBetween(400, 499);
            return;
        }
        String status = String.valueOf(response.statusCode());
        String type =
                response.headers().firstValue("Content-Type").orElseThrow().replaceAll(";.*", "");
        JsonNode schema = responses
                .get(responses.has(status) || response.statusCode() < 400 ? status : "default")
                .path("content")
                .path(type)
                .get("schema");
        assertThat(schema)
                .as("%s as %s is not described for %s", status, type, path)
                .isNotNull();
        assertThat(schemas.computeIfAbsent(schema, this::compile).validate(body))
                .as("%s against /openapi.json", response.uri())
                .isEmpty();
    }

    private static Pattern pattern(String route) {
        return Pattern.compile("(?i)" + route.replaceAll("\\{\\w+}", "[^/]+") + "/?");
    }

    private Schema compile(JsonNode schema) {
        return REGISTRY.getSchema(
                schema.<ObjectNode>deepCopy().<JsonNode>set("components", document.get("components")));
    }
}
