package dev.kedge.e2e.promises;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds what a program that was written against one OpenAPI description would miss in another. */
final class DescriptionChanges {
    private final JsonNode before;
    private final JsonNode now;
    private final List<String> breaks = new ArrayList<>();
    private final Set<String> visited = new HashSet<>();

    private DescriptionChanges(JsonNode before, JsonNode now) {
        this.before = before;
        this.now = now;
    }

    static List<String> breaks(JsonNode before, JsonNode now) {
        DescriptionChanges changes = new DescriptionChanges(before, now);
        before.get("paths")
                .forEachEntry((path, methods) -> methods.forEachEntry((method, operation) -> changes.operation(
                        method + " " + path,
                        operation,
                        now.path("paths").path(path).path(method))));
        return changes.breaks;
    }

    private void operation(String where, JsonNode old, JsonNode current) {
        require(old.get("operationId").equals(current.get("operationId")), where + " is gone or renamed");
        Map<String, JsonNode> parameters = new HashMap<>();
        current.path("parameters")
                .forEach(parameter -> parameters.put(parameter.get("name").asText(), parameter));
        for (JsonNode parameter : old.path("parameters")) {
            String name = parameter.get("name").asText();
            JsonNode kept = parameters.remove(name);
            schema(
                    where + " " + name,
                    parameter.get("schema"),
                    kept == null ? MissingNode.getInstance() : kept.get("schema"),
                    true);
        }
        parameters.forEach((name, added) -> require(!added.path("required").asBoolean(), where + " needs " + name));
        String body = "/requestBody/content/application~1json/schema";
        schema(where + " body", old.at(body), current.at(body), true);
        old.get("responses")
                .forEachEntry((status, response) -> response.path("content")
                        .forEachEntry((type, content) -> schema(
                                where + " " + status,
                                content.get("schema"),
                                current.path("responses")
                                        .path(status)
                                        .path("content")
                                        .path(type)
                                        .path("schema"),
                                false)));
    }

    /** A request may allow more than before, and an answer must promise no less. */
    private void schema(String where, JsonNode old, JsonNode current, boolean request) {
        if (old.isMissingNode() || old.isBoolean() || !require(!current.isMissingNode(), where + " is gone")) {
            return;
        }
        if (old.has("$ref")) {
            String name = old.get("$ref").asText().substring(1);
            if (require(old.get("$ref").equals(current.get("$ref")), where + " has another type")
                    && visited.add(request + name)) {
                schema(name, before.at(name), now.at(name), request);
            }
            return;
        }
        JsonNode wide = request ? current : old;
        JsonNode narrow = request ? old : current;
        require(
                values(wide, "type").containsAll(values(narrow, "type")) && old.has("type") == current.has("type"),
                where + " has another type");
        require(
                !wide.has("enum") || values(wide, "enum").containsAll(values(narrow, "enum")),
                where + " has other values");
        require(values(narrow, "required").containsAll(values(wide, "required")), where + " requires other fields");
        for (String bound : List.of("maximum", "maxItems")) {
            require(
                    wide.path(bound).asLong(Long.MAX_VALUE)
                            >= narrow.path(bound).asLong(Long.MAX_VALUE),
                    where + " has another " + bound);
        }
        require(
                wide.path("minimum").asLong(Long.MIN_VALUE)
                        <= narrow.path("minimum").asLong(Long.MIN_VALUE),
                where + " has another minimum");
        old.path("properties")
                .forEachEntry((name, field) -> schema(
                        where + "." + name, field, current.path("properties").path(name), request));
        for (String part : List.of("/items", "/additionalProperties", "/anyOf/0")) {
            schema(where + part, old.at(part), current.at(part), request);
        }
    }

    private static List<JsonNode> values(JsonNode schema, String keyword) {
        JsonNode value = schema.path(keyword);
        return value.isTextual() ? List.of(value) : value.valueStream().toList();
    }

    private boolean require(boolean holds, String otherwise) {
        if (!holds) {
            breaks.add(otherwise);
        }
        return holds;
    }
}
