package dev.kedge.api.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.kedge.indexer.support.Programs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** Checks answers under /api/v0 against Blockfrost's own OpenAPI file. A member that it does not describe fails too. */
public final class BlockfrostContract {
    static final String BASE = "/api/v0";

    private static final Path FILE = Programs.NODE_PACKAGES.resolve("@blockfrost/openapi/openapi.yaml");
    private static final SchemaRegistry REGISTRY =
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);
    private static final Map<JsonNode, Schema> SCHEMAS = new ConcurrentHashMap<>();
    private static final Map<String, Pattern> PATHS = new ConcurrentHashMap<>();
    private static JsonNode document;

    private BlockfrostContract() {}

    /** Skips the test where the file is absent. */
    public static JsonNode document() {
        Programs.nodePackages();
        return loaded();
    }

    private static synchronized JsonNode loaded() {
        if (document == null) {
            try {
                document = new ObjectMapper()
                        .valueToTree(new Load(LoadSettings.builder().build()).loadFromString(Files.readString(FILE)));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return document;
    }

    static void check(HttpResponse<String> response, JsonNode body) {
        if (response.statusCode() != 200) {
            assertThat(body.fieldNames())
                    .toIterable()
                    .as("%s", response.uri())
                    .containsExactly("status_code", "error", "message");
            assertThat(body.get("status_code").intValue()).isEqualTo(response.statusCode());
            assertThat(response.headers().firstValue("Content-Type").orElseThrow())
                    .startsWith("application/json");
            return;
        }
        // Without the description a test still makes its own checks. EveryEndpointTest is then skipped, and says why.
        if (!Files.exists(FILE)) {
            return;
        }
        String path = "/" + response.uri().getRawPath().substring(BASE.length()).replaceAll("^/+|/$", "");
        String method = response.request().method().equals("POST") ? "post" : "get";
        JsonNode schema = loaded().get("paths").properties().stream()
                .filter(route -> PATHS.computeIfAbsent(route.getKey(), BlockfrostContract::pattern)
                        .matcher(path)
                        .matches())
                .min(Comparator.comparing(route ->
                        route.getKey().chars().filter(letter -> letter == '{').count()))
                .map(route -> resolved(route.getValue().at("/" + method + "/responses/200"))
                        .at("/content/application~1json/schema"))
                .orElseThrow(() -> new AssertionError(path + " is no route of Blockfrost's"));
        assertThat(schema.isObject()).as(path).isTrue();
        assertThat(SCHEMAS.computeIfAbsent(schema, first -> REGISTRY.getSchema(strict(first)))
                        .validate(body))
                .as("%s against Blockfrost's description", response.uri())
                .isEmpty();
    }

    private static Pattern pattern(String route) {
        return Pattern.compile(route.replaceAll("\\{\\w+}", "[^/]+"));
    }

    private static JsonNode resolved(JsonNode node) {
        return node.has("$ref") ? resolved(loaded().at(node.get("$ref").asText().substring(1))) : node;
    }

    /** From OpenAPI 3.0's dialect, in which `nullable` stands beside the type. */
    private static JsonNode strict(JsonNode given) {
        JsonNode node = resolved(given);
        ObjectNode schema = JsonNodeFactory.instance.objectNode();
        Stream.of("type", "enum", "required").filter(node::has).forEach(name -> schema.set(name, node.get(name)));
        if (node.has("items")) {
            schema.set("items", strict(node.get("items")));
        }
        if (node.has("properties")) {
            ObjectNode properties = schema.put("additionalProperties", false).putObject("properties");
            node.get("properties").forEachEntry((name, property) -> properties.set(name, strict(property)));
        }
        Stream.of("anyOf", "oneOf")
                .filter(node::has)
                .forEach(name -> schema.putArray(name)
                        .addAll(node.get(name)
                                .valueStream()
                                .map(BlockfrostContract::strict)
                                .toList()));
        if (!node.path("nullable").asBoolean()) {
            return schema;
        }
        ObjectNode either = JsonNodeFactory.instance.objectNode();
        either.putArray("anyOf").add(schema).addObject().put("type", "null");
        return either;
    }
}
