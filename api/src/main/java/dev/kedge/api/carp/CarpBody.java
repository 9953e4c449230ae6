package dev.kedge.api.carp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.http.RequestText;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.asset.PolicyId;
import io.javalin.http.Context;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a request into its record, converting what Carp converts. A component that is not nullable is required. */
final class CarpBody {
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(
                    DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY,
                    DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .setDefaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
            .registerModule(new SimpleModule()
                    .addDeserializer(Hash.class, text(Typed::hash))
                    .addDeserializer(PolicyId.class, text(PolicyId::parse))
                    .addDeserializer(
                            Fingerprint.class,
                            text(text -> Typed.bech32(text)
                                    .map(Typed.Prefixed::payload)
                                    .filter(payload -> payload.length == Fingerprint.SIZE)
                                    .map(Fingerprint::new))));

    private static final int MAX_FORM_DEPTH = 5;

    private CarpBody() {}

    static <T> T read(Context request, Class<T> type) {
        ObjectNode body = tree(request);
        requireFields(body, type, "");
        try {
            return JSON.treeToValue(body, type);
        } catch (JsonProcessingException e) {
            String field = e instanceof JsonMappingException wrong
                    ? wrong.getPath().stream()
                            .map(step -> Objects.toString(step.getFieldName(), "$" + step.getIndex()))
                            .collect(Collectors.joining("."))
                    : "";
            throw CarpError.data(
                    field,
                    e instanceof UnrecognizedPropertyException
                            ? "is not a field of this route"
                            : "has the wrong type or form, or is out of range; see /docs");
        }
    }

    private static ObjectNode tree(Context request) {
        byte[] bytes = RequestText.body(request);
        String text = new String(bytes, UTF_8);
        // curl calls whatever it sends a form.
        if (!request.isFormUrlencoded() || text.stripLeading().startsWith("{")) {
            return RequestText.json(bytes);
        }
        ObjectNode body = JSON.createObjectNode();
        RequestText.form(text).forEach((name, values) -> values.forEach(value -> put(body, name, value)));
        return body;
    }

    /** A form spells nesting with brackets, as in {@code utxoPointers[0][index]} and {@code addresses[]}. */
    private static void put(ObjectNode body, String name, String value) {
        List<String> steps = Stream.of(name.split("[\\[\\]]+", MAX_FORM_DEPTH))
                .filter(step -> !step.isEmpty())
                .toList();
        // A last index only orders the values, as their order in the form does.
        int last =
                steps.size() - (steps.size() > 1 && steps.get(steps.size() - 1).matches("\\d{1,4}") ? 2 : 1);
        try {
            ObjectNode parent = body.withObject(
                    steps.subList(0, last).stream().map(step -> "/" + step).collect(Collectors.joining()),
                    JsonNode.OverwriteMode.NULLS,
                    true);
            JsonNode before = parent.get(steps.get(last));
            parent.set(
                    steps.get(last),
                    before == null
                            ? parent.textNode(value)
                            : (before instanceof ArrayNode list
                                            ? list
                                            : parent.arrayNode().add(before))
                                    .add(value));
        } catch (UnsupportedOperationException | IndexOutOfBoundsException | IllegalArgumentException e) {
            throw CarpError.data("", "is not a form that this route can read; send JSON");
        }
    }

    private static void requireFields(JsonNode value, Class<?> type, String path) {
        for (RecordComponent field : type.getRecordComponents()) {
            JsonNode given = value.path(field.getName());
            boolean missing = given.isMissingNode() || given.isNull();
            if (missing && !field.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                throw CarpError.data(path + field.getName(), "'" + field.getName() + "' is required");
            }
            if (!missing && field.getType().isRecord()) {
                requireFields(given, field.getType(), path + field.getName() + ".");
            }
        }
    }

    private static <T> JsonDeserializer<T> text(Function<String, Optional<T>> parser) {
        return new JsonDeserializer<>() {
            @Override
            public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
                return parser.apply(in.getValueAsString(""))
                        .orElseThrow(() -> JsonMappingException.from(in, "malformed"));
            }
        };
    }
}
