package dev.kedge.api.items;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.ThresholdNames;
import dev.kedge.cardano.tx.Ratio;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;

/** Protocol parameters by the names that cardano-cli gives them. Lovelace are decimal strings, and fractions are such as "3/1000". */
public final class ParametersJson {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private record Parameter(String name, Function<CborReader, JsonNode> read) {}

    private static final Map<Integer, Parameter> BY_KEY = Map.ofEntries(
            entry(0, "txFeePerByte", ParametersJson::lovelace),
            entry(1, "txFeeFixed", ParametersJson::lovelace),
            entry(2, "maxBlockBodySize", ParametersJson::number),
            entry(3, "maxTxSize", ParametersJson::number),
            entry(4, "maxBlockHeaderSize", ParametersJson::number),
            entry(5, "stakeAddressDeposit", ParametersJson::lovelace),
            entry(6, "stakePoolDeposit", ParametersJson::lovelace),
            entry(7, "poolRetireMaxEpoch", ParametersJson::number),
            entry(8, "stakePoolTargetNum", ParametersJson::number),
            entry(9, "poolPledgeInfluence", ParametersJson::fraction),
            entry(10, "monetaryExpansion", ParametersJson::fraction),
            entry(11, "treasuryCut", ParametersJson::fraction),
            entry(12, "decentralization", ParametersJson::fraction),
            entry(13, "extraPraosEntropy", ParametersJson::entropy),
            entry(14, "protocolVersion", named(ParametersJson::number, "major", "minor")),
            entry(15, "minUTxOValue", ParametersJson::lovelace),
            entry(16, "minPoolCost", ParametersJson::lovelace),
            // Alonzo counted by words of eight bytes under the same key.
            entry(17, "utxoCostPerByte", ParametersJson::lovelace),
            entry(18, "costModels", ParametersJson::costModels),
            entry(19, "executionUnitPrices", named(ParametersJson::fraction, "priceMemory", "priceSteps")),
            entry(20, "maxTxExecutionUnits", named(ParametersJson::number, "memory", "steps")),
            entry(21, "maxBlockExecutionUnits", named(ParametersJson::number, "memory", "steps")),
            entry(22, "maxValueSize", ParametersJson::number),
            entry(23, "collateralPercentage", ParametersJson::number),
            entry(24, "maxCollateralInputs", ParametersJson::number),
            entry(
                    25,
                    "poolVotingThresholds",
                    named(ParametersJson::fraction, ThresholdNames.OF_POOLS.toArray(String[]::new))),
            entry(
                    26,
                    "dRepVotingThresholds",
                    named(ParametersJson::fraction, ThresholdNames.OF_DREPS.toArray(String[]::new))),
            entry(27, "committeeMinSize", ParametersJson::number),
            entry(28, "committeeMaxTermLength", ParametersJson::number),
            entry(29, "govActionLifetime", ParametersJson::number),
            entry(30, "govActionDeposit", ParametersJson::lovelace),
            entry(31, "dRepDeposit", ParametersJson::lovelace),
            entry(32, "dRepActivity", ParametersJson::number),
            entry(33, "minFeeRefScriptCostPerByte", ParametersJson::fraction),
            entry(34, "maxRefScriptSizePerBlock", ParametersJson::number),
            entry(35, "maxRefScriptSizePerTx", ParametersJson::number),
            entry(36, "refScriptCostStride", ParametersJson::number),
            entry(37, "refScriptCostMultiplier", ParametersJson::fraction),
            entry(38, "maxPledgeLeverage", in -> in.takeNull() ? NODES.nullNode() : fraction(in)),
            entry(39, "minPoolMargin", ParametersJson::fraction));

    private ParametersJson() {}

    /** Reads a map of changes. A parameter of an unknown key or shape stands under its key, as CBOR in hex. */
    public static JsonNode of(Span changes) {
        ObjectNode json = NODES.objectNode();
        CborReader in = changes.reader();
        if (in.peek() == Major.MAP) {
            for (CborReader.Items entries = in.map(); entries.next(); ) {
                add(json, in.span(), in.span());
            }
        }
        return json;
    }

    private static void add(ObjectNode json, Span key, Span value) {
        try {
            int number = key.reader().smallNumber();
            Parameter parameter = BY_KEY.getOrDefault(
                    number, new Parameter(Integer.toString(number), in -> NODES.textNode(value.hex())));
            json.set(parameter.name(), parameter.read().apply(value.reader()));
        } catch (CborException otherShape) {
            json.put("0x" + key.hex(), value.hex());
        }
    }

    private static Map.Entry<Integer, Parameter> entry(int key, String name, Function<CborReader, JsonNode> read) {
        return Map.entry(key, new Parameter(name, read));
    }

    private static Function<CborReader, JsonNode> named(Function<CborReader, JsonNode> read, String... names) {
        return in -> {
            ObjectNode json = NODES.objectNode();
            CborReader.Items items = in.array();
            Arrays.stream(names).forEachOrdered(name -> json.set(name, read.apply(items.item())));
            return json;
        };
    }

    private static JsonNode number(CborReader in) {
        return NODES.numberNode(in.integer());
    }

    private static JsonNode lovelace(CborReader in) {
        return NODES.textNode(in.unsigned().toString());
    }

    private static JsonNode fraction(CborReader in) {
        return NODES.textNode(Ratio.read(in).toString());
    }

    private static JsonNode entropy(CborReader in) {
        CborReader.Items nonce = in.array();
        return nonce.item().number() == 0
                ? NODES.nullNode()
                : NODES.textNode(nonce.item().byteContent().hex());
    }

    private static JsonNode costModels(CborReader in) {
        ObjectNode json = NODES.objectNode();
        for (CborReader.Items languages = in.map(); languages.next(); ) {
            json.putArray("PlutusV" + (in.number() + 1)).addAll(in.list(ParametersJson::number));
        }
        return json;
    }
}
