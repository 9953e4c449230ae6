package dev.kedge.api.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.http.QueryString;
import dev.kedge.api.http.RequestArguments;
import dev.kedge.api.http.RequestText;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.query.Problem;
import io.javalin.http.Context;
import java.lang.reflect.RecordComponent;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The JSON object that one of the demo's controls is sent. */
record DemoBody(ObjectNode json) {
    private static final int MOST_ASSETS = 50;

    /** The fields that it may have are the record's. */
    static DemoBody of(Context request, Class<? extends Record> shape) {
        if (!Objects.toString(request.contentType(), "").matches("(?i)application/json\\s*(;.*)?")) {
            throw wrong("The demo's controls take JSON alone. Send the header Content-Type: application/json.");
        }
        RequestArguments.of(List.of(), QueryString.of(request).given());
        ObjectNode json = RequestText.json(RequestText.body(request));
        List<String> known = Stream.of(shape.getRecordComponents())
                .map(RecordComponent::getName)
                .toList();
        json.fieldNames().forEachRemaining(field -> {
            if (!known.contains(field)) {
                throw wrong("There is no field " + Problem.quote(field) + ". This control takes "
                        + (known.isEmpty() ? "none" : String.join(", ", known)) + ".");
            }
        });
        return new DemoBody(json);
    }

    static Problem wrong(String message) {
        return new Problem(Problem.Code.INVALID_BODY, message);
    }

    boolean has(String field) {
        return json.hasNonNull(field);
    }

    long positive(String field, long most) {
        return positive(json.path(field), "`" + field + "`", most);
    }

    boolean flag(String field) {
        if (has(field) && !json.get(field).isBoolean()) {
            throw wrong("`" + field + "` must be true or false.");
        }
        return json.path(field).asBoolean();
    }

    Address address() {
        return Owner.parse(json.path("address").asText())
                .map(Owner::exactAddress)
                .filter(address -> address.payment() != null && address.networkId() == 0)
                .orElseThrow(() -> wrong(
                        "`address` must be a test network's payment address, whole, which starts with addr_test1."));
    }

    Map<AssetId, BigInteger> assets() {
        JsonNode given = json.path("assets");
        if (has("assets") && (!given.isObject() || given.size() > MOST_ASSETS)) {
            throw wrong("`assets` must be an object from policy and name in hex to a quantity, with at most "
                    + MOST_ASSETS + " members.");
        }
        Map<AssetId, BigInteger> assets = new HashMap<>();
        given.forEachEntry((name, quantity) -> {
            AssetId asset = AssetId.parse(name)
                    .orElseThrow(() -> wrong("The asset " + Problem.quote(name)
                            + " must be a policy id and a name of up to 32 bytes, both in hex."));
            if (assets.put(asset, BigInteger.valueOf(positive(quantity, "The quantity of " + name, Long.MAX_VALUE)))
                    != null) {
                throw wrong("The asset " + name + " is given twice. Give it once.");
            }
        });
        return assets;
    }

    private static long positive(JsonNode number, String what, long most) {
        String text = number.asText();
        if (!text.matches("[1-9][0-9]{0,18}") || new BigInteger(text).compareTo(BigInteger.valueOf(most)) > 0) {
            throw wrong(what + " must be a whole number from 1 to " + most + ".");
        }
        return Long.parseLong(text);
    }
}
