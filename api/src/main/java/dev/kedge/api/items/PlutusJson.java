package dev.kedge.api.items;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.cbor.Steps;
import dev.kedge.cardano.plutus.PlutusData;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Reads Plutus data as the JSON that cardano-cli calls the detailed schema. */
public final class PlutusJson {
    /** Each level is two of JSON, and deeper JSON would break many of the parsers that read the answer. */
    private static final int MAX_DEPTH = 32;

    /** Jackson refuses a whole answer for one number of over 1,000 digits. */
    private static final int MAX_NUMBER_BITS = 2_048;

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private PlutusJson() {}

    /** Null if it nests too deep, has too long a number, or is not Plutus data. */
    public static @Nullable JsonNode of(Span cbor) {
        return PlutusData.read(cbor, MAX_DEPTH)
                .filter(PlutusJson::hasShortNumbers)
                .map(PlutusJson::of)
                .orElse(null);
    }

    /** Null only if it is not Plutus data. The tree can be too deep for Jackson's own ways of writing it. */
    public static @Nullable JsonNode ofAnySize(Span cbor) {
        return PlutusData.read(cbor, Integer.MAX_VALUE).map(PlutusJson::of).orElse(null);
    }

    static boolean hasShortNumbers(PlutusData data) {
        if (data instanceof PlutusData.Constructor constructor) {
            return constructor.number().bitLength() <= MAX_NUMBER_BITS
                    && constructor.fields().stream().allMatch(PlutusJson::hasShortNumbers);
        }
        if (data instanceof PlutusData.Items list) {
            return list.items().stream().allMatch(PlutusJson::hasShortNumbers);
        }
        if (data instanceof PlutusData.Pairs map) {
            return map.pairs().stream()
                    .allMatch(pair -> hasShortNumbers(pair.getKey()) && hasShortNumbers(pair.getValue()));
        }
        return !(data instanceof PlutusData.Int number) || number.value().bitLength() <= MAX_NUMBER_BITS;
    }

    private static JsonNode of(PlutusData data) {
        ObjectNode json = NODES.objectNode();
        Steps.run(steps -> fill(json, data, steps));
        return json;
    }

    private static void fill(ObjectNode json, PlutusData data, Steps steps) {
        BiConsumer<ObjectNode, PlutusData> fillLater = (child, part) -> steps.add(() -> fill(child, part, steps));
        if (data instanceof PlutusData.Constructor constructor) {
            ArrayNode fields = json.put("constructor", constructor.number()).putArray("fields");
            constructor.fields().forEach(field -> fillLater.accept(fields.addObject(), field));
        } else if (data instanceof PlutusData.Items list) {
            ArrayNode items = json.putArray("list");
            list.items().forEach(item -> fillLater.accept(items.addObject(), item));
        } else if (data instanceof PlutusData.Pairs map) {
            ArrayNode pairs = json.putArray("map");
            for (Map.Entry<PlutusData, PlutusData> pair : map.pairs()) {
                ObjectNode entry = pairs.addObject();
                fillLater.accept(entry.putObject("k"), pair.getKey());
                fillLater.accept(entry.putObject("v"), pair.getValue());
            }
        } else if (data instanceof PlutusData.Int number) {
            json.put("int", number.value());
        } else {
            json.put("bytes", ((PlutusData.Blob) data).bytes().hex());
        }
    }
}
