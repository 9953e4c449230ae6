package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.http.RequestText;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.query.Problem;
import java.math.BigInteger;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Translates between the forms of Ogmios 5, which SDKs send and expect, and those of Ogmios 6 and later. */
final class Ogmios5 {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final Map<String, String> OLD_PURPOSES = Map.of("publish", "certificate", "withdraw", "withdrawal");

    private static final int INCOMPATIBLE_ERA = 3000;
    private static final int OVERLAPPING_UTXOS = 3002;
    private static final int NOT_SYNCED = 3003;
    private static final int NO_CONTEXT = 3004;
    private static final int SCRIPTS_FAILED = 3010;
    private static final int VALIDATOR_FAILED = 3012;

    private Ogmios5() {}

    /** Translates pairs of an input and an output. A UTxO that is in the later form already stays as it is. */
    static ArrayNode additionalUtxos(JsonNode pairs) {
        if (!pairs.isArray() && !pairs.isMissingNode() && !pairs.isNull()) {
            throw Problem.invalid("`additionalUtxoSet` must be a list of [input, output] pairs.");
        }
        ArrayNode utxos = NODES.arrayNode();
        pairs.forEach(pair -> utxos.add(pair.isArray() ? utxo(pair.path(0), pair.path(1)) : pair));
        return utxos;
    }

    static ObjectNode answer(JsonNode reply) {
        JsonNode error = reply.path("error");
        Optional<ObjectNode> result = error.isMissingNode()
                ? Optional.of(NODES.objectNode().set("EvaluationResult", budgets(reply.path("result"))))
                : failure(error).map(failure -> NODES.objectNode().set("EvaluationFailure", failure));
        ObjectNode envelope = NODES.objectNode()
                .put("type", result.isPresent() ? "jsonwsp/response" : "jsonwsp/fault")
                .put("version", "1.0")
                .put("servicename", "ogmios");
        if (result.isPresent()) {
            envelope.put("methodname", "EvaluateTx").set("result", result.get());
        } else {
            envelope.putObject("fault")
                    .put("code", "client")
                    .put("string", error.path("message").asText() + (error.has("data") ? " " + error.get("data") : ""));
        }
        envelope.putObject("reflection").put("id", reply.path("id").asText());
        return envelope;
    }

    private static ObjectNode utxo(JsonNode input, JsonNode output) {
        if (!input.hasNonNull("txId")
                || !input.hasNonNull("index")
                || !output.hasNonNull("address")
                || !output.path("value").isObject()) {
            throw Problem.invalid("Each of `additionalUtxoSet` must be [{txId, index}, {address, value}].");
        }
        ObjectNode utxo = NODES.objectNode();
        utxo.putObject("transaction").set("id", input.get("txId"));
        utxo.set("index", number(input.get("index")));
        utxo.set("address", output.get("address"));
        utxo.set("value", value(output.get("value")));
        // Ogmios takes a datum or its hash, and SDKs send both for an inline one.
        if (output.hasNonNull("datum")) {
            utxo.set("datum", output.get("datum"));
        } else {
            Stream.of("datumHash", "datum_hash")
                    .filter(output::hasNonNull)
                    .forEach(name -> utxo.set("datumHash", output.get(name)));
        }
        if (output.hasNonNull("script")) {
            utxo.set("script", script(output.get("script")));
        }
        return utxo;
    }

    /** SDKs mix the two forms: `coins` or `ada`, and assets under `assets` as policy.name or under their policies. */
    private static ObjectNode value(JsonNode given) {
        ObjectNode value = NODES.objectNode();
        given.forEachEntry((name, part) -> {
            switch (name) {
                case "coins" -> value.withObjectProperty("ada").set("lovelace", number(part));
                case "assets" ->
                    part.forEachEntry((asset, quantity) -> {
                        AssetId id = AssetId.parse(asset)
                                .orElseThrow(
                                        () -> RequestText.malformed("asset", asset, "a policy id and a name in hex"));
                        value.withObjectProperty(id.policy().hex()).set(id.nameHex(), number(quantity));
                    });
                default ->
                    part.forEachEntry(
                            (asset, quantity) -> value.withObjectProperty(name).set(asset, number(quantity)));
            }
        });
        return value;
    }

    /** Translates a script of the form {@code {"plutus:v2": hex}}. */
    private static JsonNode script(JsonNode given) {
        return given.propertyStream()
                .filter(entry -> entry.getKey().startsWith("plutus:"))
                .<JsonNode>map(entry ->
                        NODES.objectNode().put("language", entry.getKey()).set("cbor", entry.getValue()))
                .findFirst()
                .orElse(given);
    }

    private static JsonNode number(JsonNode given) {
        return given.isTextual() && given.asText().matches("\\d{1,20}")
                ? NODES.numberNode(new BigInteger(given.asText()))
                : given;
    }

    private static ObjectNode budgets(JsonNode results) {
        ObjectNode budgets = NODES.objectNode();
        for (JsonNode result : results) {
            ObjectNode budget = budgets.putObject(pointer(result));
            budget.set("memory", result.at("/budget/memory"));
            budget.set("steps", result.at("/budget/cpu"));
        }
        return budgets;
    }

    /** Empty for an error of the request itself. */
    private static Optional<ObjectNode> failure(JsonNode error) {
        JsonNode data = error.path("data");
        ObjectNode failure = NODES.objectNode();
        switch (error.path("code").asInt()) {
            case INCOMPATIBLE_ERA ->
                failure.put(
                        "IncompatibleEra",
                        capitalized(data.path("incompatibleEra").asText()));
            case OVERLAPPING_UTXOS -> {
                ArrayNode overlap = failure.putArray("AdditionalUtxoOverlap");
                data.path("overlappingOutputReferences")
                        .forEach(ref -> overlap.addObject()
                                .put("txId", ref.at("/transaction/id").asText())
                                .set("index", ref.get("index")));
            }
            case NOT_SYNCED -> failure.set("NotEnoughSynced", data);
            case NO_CONTEXT -> failure.set("CannotCreateEvaluationContext", data);
            case SCRIPTS_FAILED ->
                data.forEach(script -> failure.withObjectProperty("ScriptFailures")
                        .withArrayProperty(pointer(script))
                        .add(scriptFailure(script.path("error"))));
            default -> {
                return Optional.empty();
            }
        }
        return Optional.of(failure);
    }

    /** Any but a validator's own failure keeps the later form, whose message explains it. */
    private static JsonNode scriptFailure(JsonNode error) {
        if (error.path("code").asInt() != VALIDATOR_FAILED) {
            return error;
        }
        ObjectNode failure = NODES.objectNode();
        failure.putObject("validatorFailed")
                .put("error", error.at("/data/validationError").asText())
                .set("traces", error.at("/data/traces"));
        return failure;
    }

    private static String pointer(JsonNode result) {
        String purpose = result.at("/validator/purpose").asText();
        return OLD_PURPOSES.getOrDefault(purpose, purpose) + ":"
                + result.at("/validator/index").asText();
    }

    private static String capitalized(String word) {
        return word.isEmpty() ? word : Character.toUpperCase(word.charAt(0)) + word.substring(1);
    }
}
