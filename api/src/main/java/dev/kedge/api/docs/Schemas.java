package dev.kedge.api.docs;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.Quantity;
import dev.kedge.cardano.Bytes;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.TypeVariable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JSON Schemas of the records that routes take and answer with, read from the records themselves. */
final class Schemas {
    private static final String HASH = "c72591049e8b4fdcc4202397cbfb1b059fa84469c2a4e9f2c52887c7511ee143";
    private static final String KEY = "8200581c52e63f22c5107ed776b70f7b92248b02552fd08f3e747bc745099441";
    /** Examples for the text fields of these names, in any record. */
    private static final Map<String, String> EXAMPLES = Map.ofEntries(
            Map.entry("hash", HASH),
            Map.entry("tx", HASH),
            Map.entry("previous", HASH),
            Map.entry("time", "2022-11-07T11:59:56Z"),
            Map.entry("address", "addr_test1vpfwv0ezc5g8a4mkku8hhy3y3vp92t7s3ul8g778g5yegsgalc6gc"),
            Map.entry("credential", KEY),
            Map.entry("paymentCredential", KEY),
            Map.entry("stakeCredential", KEY),
            Map.entry("policy", "0e3de3e5f5610cc357a9d57ff1349a7232a75d24f5db13e6c8f7f2b8"),
            Map.entry("name", "546573744275647a5f34"),
            Map.entry("text", "TestBudz_4"),
            Map.entry("fingerprint", "asset10u29mhmyqw5psmj776424tl80yg5m72h73le9g"),
            Map.entry("lovelace", "8339930618"),
            Map.entry("fee", "201669"),
            Map.entry("quantity", "4"),
            Map.entry("supply", "4"),
            Map.entry("era", "conway"),
            Map.entry("network", "preview"));

    private static final Map<Class<?>, String> JSON_TYPES = Map.ofEntries(
            Map.entry(String.class, "string"),
            Map.entry(boolean.class, "boolean"),
            Map.entry(Boolean.class, "boolean"),
            Map.entry(int.class, "integer"),
            Map.entry(Integer.class, "integer"),
            Map.entry(long.class, "integer"),
            Map.entry(Long.class, "integer"),
            Map.entry(BigInteger.class, "integer"),
            Map.entry(double.class, "number"),
            Map.entry(Double.class, "number"),
            Map.entry(BigDecimal.class, "number"));

    private final ObjectNode components = JsonNodeFactory.instance.objectNode();

    ObjectNode components() {
        return components;
    }

    /** The type is a record or a list, followed by its type argument if it has one. */
    ObjectNode answer(List<Class<?>> type) {
        return type.get(0) == List.class
                ? components.objectNode().put("type", "array").set("items", reference(type.subList(1, 2)))
                : reference(type);
    }

    /** In a request, what may be null may be left out. */
    ObjectNode request(Class<?> type) {
        ObjectNode reference = reference(List.of(type));
        ArrayNode required = components.withObjectProperty(type.getSimpleName()).putArray("required");
        Arrays.stream(type.getRecordComponents())
                .filter(field -> !field.getAnnotatedType().isAnnotationPresent(Nullable.class))
                .forEach(field -> required.add(field.getName()));
        return reference;
    }

    private ObjectNode reference(List<Class<?>> type) {
        JsonTypeName given = type.get(0).getAnnotation(JsonTypeName.class);
        String name = (type.size() > 1 ? type.get(1).getSimpleName() : "")
                + (given == null ? type.get(0).getSimpleName() : given.value());
        if (!components.has(name)) {
            ObjectNode schema = components.putObject(name).put("type", "object");
            describe(schema, type.get(0).getAnnotation(Doc.class));
            schema.putObject("properties");
            addFields(schema, type, true);
        }
        return components.objectNode().put("$ref", "#/components/schemas/" + name);
    }

    private void addFields(ObjectNode schema, List<Class<?>> type, boolean always) {
        for (RecordComponent field : type.get(0).getRecordComponents()) {
            boolean nullable = field.getAnnotatedType().isAnnotationPresent(Nullable.class);
            if (field.getAccessor().isAnnotationPresent(JsonUnwrapped.class)) {
                addFields(schema, List.of(field.getType()), always && !nullable);
                continue;
            }
            boolean leftOutWhenNull = field.getAccessor().isAnnotationPresent(JsonInclude.class)
                    || (nullable && type.get(0).isAnnotationPresent(JsonInclude.class));
            ObjectNode property = of(field.getAnnotatedType(), type);
            if (field.getType() == String.class && EXAMPLES.containsKey(field.getName())) {
                property.putArray("examples").add(EXAMPLES.get(field.getName()));
            }
            if (nullable && !leftOutWhenNull) {
                property = orNull(property);
            }
            describe(property, field.getAnnotation(Doc.class));
            schema.withObjectProperty("properties").set(field.getName(), property);
            if (always && !leftOutWhenNull) {
                schema.withArrayProperty("required").add(field.getName());
            }
        }
    }

    private ObjectNode of(AnnotatedType type, List<Class<?>> owner) {
        ObjectNode schema = components.objectNode();
        if (type.getType() instanceof TypeVariable<?>) {
            return reference(owner.subList(1, 2));
        }
        if (type instanceof AnnotatedParameterizedType generic) {
            Class<?> container = (Class<?>) ((ParameterizedType) generic.getType()).getRawType();
            AnnotatedType[] arguments = generic.getAnnotatedActualTypeArguments();
            if (Collection.class.isAssignableFrom(container)) {
                return schema.put("type", "array").set("items", of(arguments[0], owner));
            }
            if (Map.class.isAssignableFrom(container)) {
                return schema.put("type", "object").set("additionalProperties", of(arguments[1], owner));
            }
        }
        if (!(type.getType() instanceof Class<?> plain)) {
            throw unknown(type, owner);
        }
        if (plain.isRecord()) {
            return reference(List.of(plain));
        }
        if (JsonNode.class.isAssignableFrom(plain)) {
            return schema;
        }
        String jsonType = Bytes.class.isAssignableFrom(plain) ? "string" : JSON_TYPES.get(plain);
        if (jsonType == null) {
            throw unknown(type, owner);
        }
        if (plain == BigInteger.class || type.isAnnotationPresent(Quantity.class)) {
            schema.put("format", "bigint");
        }
        return schema.put("type", jsonType);
    }

    private static IllegalArgumentException unknown(AnnotatedType type, List<Class<?>> owner) {
        return new IllegalArgumentException(owner.get(0).getSimpleName() + " has a field of the type "
                + type.getType().getTypeName()
                + ", whose JSON is unknown. Use another type, or add this one to Schemas.");
    }

    private static ObjectNode orNull(ObjectNode schema) {
        if (schema.has("$ref")) {
            ObjectNode either = schema.objectNode();
            either.putArray("anyOf").add(schema).addObject().put("type", "null");
            return either;
        }
        JsonNode type = schema.get("type");
        if (type != null) {
            schema.putArray("type").add(type).add("null");
        }
        return schema;
    }

    private static void describe(ObjectNode schema, @Nullable Doc doc) {
        if (doc != null) {
            schema.put("description", doc.value());
        }
    }
}
