package dev.kedge.api.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.http.RequestArguments;
import dev.kedge.api.http.Resource;
import dev.kedge.api.http.Route;
import dev.kedge.query.params.Param;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Describes the routes as OpenAPI 3.1, from the same values that serve them, and shows that in Swagger UI. */
public final class OpenApi {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String JSON_BODY = "/requestBody/content/application~1json";
    private static final String DESCRIPTION = """
            A Cardano indexer whose paging stays exact while the chain grows and rolls back.

            Walk a list by sending `nextCursor` back as `cursor`, with the same filters and sort, until it is null. \
            An empty page is not the end. On 409 `rolled_back`, drop the rows whose slot is above `forkPoint.slot` \
            (all of them if it is null) and go on with `resumeCursor`. On 400 `other_chain`, drop all rows and start again \
            without a cursor. Quantities are decimal strings. \
            They have the format `bigint`, as have the numbers that can pass 2^53. \
            Values of one parameter are ORed, and different parameters are ANDed. \
            With `Accept: text/event-stream`, an event list in chain order is followed as server-sent events.""";

    private final Schemas schemas = new Schemas();

    private OpenApi() {}

    /** The routes of the description of the given ones. */
    public static List<Route> routes(List<Route> described) {
        String webjar = "/META-INF/resources/webjars/swagger-ui/" + swaggerVersion() + "/";
        return List.of(
                Resource.route(
                        "/openapi.json",
                        () -> new Resource(
                                "application/json",
                                new OpenApi().document(described).toString().getBytes(UTF_8))),
                docsPage(),
                Resource.route("/docs/docs.js", "text/javascript; charset=utf-8", "/dev/kedge/api/docs/docs.js"),
                Resource.route("/docs/swagger-ui.css", "text/css; charset=utf-8", webjar + "swagger-ui.css"),
                Resource.route(
                        "/docs/swagger-ui.js", "text/javascript; charset=utf-8", webjar + "swagger-ui-bundle.js"));
    }

    /** Its links are relative, so that it works under a proxy's path prefix. They would break after a trailing slash. */
    private static Route docsPage() {
        Resource page = Resource.find("text/html; charset=utf-8", "/dev/kedge/api/docs/docs.html")
                .orElseThrow();
        return Route.undescribed("/docs", request -> {
                    if (request.path().endsWith("/")) {
                        request.status(308).header("Location", "../docs");
                    }
                    return page;
                })
                .forEveryone();
    }

    private static String swaggerVersion() {
        try (InputStream in =
                OpenApi.class.getResourceAsStream("/META-INF/maven/org.webjars/swagger-ui/pom.properties")) {
            Properties pom = new Properties();
            pom.load(requireNonNull(in));
            return pom.getProperty("version");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private ObjectNode document(List<Route> routes) {
        ObjectNode document = JSON.createObjectNode().put("openapi", "3.1.0");
        document.putObject("info").put("title", "Kedge").put("version", "1").put("description", DESCRIPTION);
        for (Route route : routes) {
            if (route.description() != null) {
                document.withObjectProperty("paths")
                        .withObjectProperty(route.path())
                        .set(route.method().name().toLowerCase(Locale.ROOT), operation(route, route.description()));
            }
        }
        ObjectNode components = document.putObject("components").set("schemas", schemas.components());
        components
                .withObject("/securitySchemes/key")
                .put("type", "http")
                .put("scheme", "bearer")
                .put("description", "Needed only where the operator has set access rules.");
        ArrayNode eitherOf = document.putArray("security");
        eitherOf.addObject();
        eitherOf.addObject().putArray("key");
        return document;
    }

    private ObjectNode operation(Route route, Route.Description description) {
        String id = route.method().name().toLowerCase(Locale.ROOT)
                + Pattern.compile("\\W+(\\w?)")
                        .matcher(route.path())
                        .replaceAll(word -> word.group(1).toUpperCase(Locale.ROOT));
        ObjectNode operation = JSON.createObjectNode().put("operationId", id).put("summary", description.summary());
        operation.putArray("tags").add(description.tag());
        if (description.body() == byte[].class) {
            ObjectNode forms =
                    operation.putObject("requestBody").put("required", true).putObject("content");
            forms.withObject("/text~1plain/schema").put("type", "string").put("description", "CBOR in hex.");
            forms.putObject("application/cbor");
        } else if (description.body() != null) {
            operation.withObject(JSON_BODY).set("schema", schemas.request(description.body()));
        } else if (route.method().equals(HandlerType.POST)) {
            operation.withObject(JSON_BODY).setAll(body(description));
        }
        if (description.body() != null || !route.method().equals(HandlerType.POST)) {
            description
                    .parameters()
                    .forEach(param -> operation.withArrayProperty("parameters").add(parameter(param, route)));
        }
        ObjectNode responses = operation.putObject("responses");
        responses
                .putObject(Integer.toString(description.status()))
                .put("description", "The answer.")
                .withObject("/content/application~1json")
                .set("schema", schemas.answer(description.answer()));
        if (route.method().equals(HandlerType.GET)) {
            responses
                    .withObjectProperty("200")
                    .withObject("/headers/ETag")
                    .put("description", "A hash of the answer. Send it back as `If-None-Match`.")
                    .putObject("schema")
                    .put("type", "string");
            responses.putObject("304").put("description", "The answer is still the one that `If-None-Match` names.");
        }
        Route.Errors errors = description.errors();
        responses
                .putObject("default")
                .put("description", errors.description())
                .putObject("content")
                .putObject(errors.contentType())
                .set("schema", schemas.answer(List.of(errors.type())));
        return operation;
    }

    private static ObjectNode body(Route.Description route) {
        ObjectNode body = JSON.createObjectNode();
        ObjectNode properties = body.putObject("schema")
                .put("type", "object")
                .put("additionalProperties", false)
                .putObject("properties");
        route.parameters()
                .forEach(param -> properties.set(param.name(), schema(param).put("description", param.description())));
        // The first filter alone makes a request that works as it is.
        ObjectNode example = body.putObject("example");
        Param<?> first = route.parameters().get(0);
        if (first.repeatable() && first.schema().containsKey("examples")) {
            example.set(first.name(), JSON.valueToTree(first.schema().get("examples")));
        }
        return body;
    }

    private static ObjectNode parameter(Param<?> param, Route route) {
        boolean inPath = route.path().contains("{" + param.name() + "}");
        return JSON.createObjectNode()
                .put("name", param.name())
                .put("in", inPath ? "path" : "query")
                .put("required", inPath)
                .put("description", param.description())
                .set("schema", schema(param));
    }

    private static ObjectNode schema(Param<?> param) {
        ObjectNode one = JSON.valueToTree(new TreeMap<>(param.schema()));
        return param.repeatable()
                ? JSON.createObjectNode()
                        .put("type", "array")
                        .put("minItems", 1)
                        .put("maxItems", RequestArguments.MAX_VALUES)
                        .set("items", one)
                : one;
    }
}
