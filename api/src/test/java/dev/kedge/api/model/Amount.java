package dev.kedge.api.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.tx.Output;
import java.math.BigInteger;
import java.util.Map;
import java.util.TreeMap;

/** A signed sum of lovelace and assets, with no zero entries. */
final class Amount {
    private final Map<String, BigInteger> assets = new TreeMap<>();
    private BigInteger lovelace = BigInteger.ZERO;

    /** @param sign 1 or -1 */
    void add(Output output, int sign) {
        BigInteger factor = BigInteger.valueOf(sign);
        lovelace = lovelace.add(output.lovelace().multiply(factor));
        output.assets().forEach((asset, quantity) -> add(asset.hex(), quantity.multiply(factor)));
    }

    /** Adds an output or a change, as the API writes them. */
    void add(JsonNode value) {
        lovelace = lovelace.add(new BigInteger(value.get("lovelace").asText()));
        value.get("assets").forEachEntry((asset, quantity) -> add(asset, new BigInteger(quantity.asText())));
    }

    ObjectNode json() {
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("lovelace", lovelace.toString());
        ObjectNode quantities = json.putObject("assets");
        assets.forEach((asset, quantity) -> quantities.put(asset, quantity.toString()));
        return json;
    }

    private void add(String asset, BigInteger quantity) {
        assets.merge(asset, quantity, BigInteger::add);
        assets.remove(asset, BigInteger.ZERO);
    }
}
