package dev.kedge.api.items;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.TokenFields;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.plutus.PlutusData;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.search.TokenSources;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a token's makers say of it. Anyone can write anything there, so what does not fit is null. */
@Doc("A token's metadata, from either standard.")
public record TokenView(
        @Doc("cip68 or cip25.") String standard,
        @Nullable String name,

        @Doc("Its image, or else its logo: usually a URI. Kedge neither fetches nor checks it.") @Nullable
        String image,

        @Nullable String description,
        @Doc("The datum or the entry as written, in hex.") String cbor,

        @Doc(
                "A reading of its fields. Bytes are 0x and hex, or under CIP-68 text where they are UTF-8. Of keys that read the same, the last keeps the name, and the others get their type after it, as in `1 (number)`. Null if they nest too deep, or have a number of over 2,048 bits.")
        @Nullable
        JsonNode json) {
    private static final int MAX_DEPTH = 32;
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    static Map<AssetId, TokenView> of(TokenSources sources, List<AssetRow> assets) {
        Map<AssetId, Optional<Span>> datums = sources.referenceDatums(assets);
        Map<AssetId, TokenView> tokens = new HashMap<>();
        datums.forEach((asset, datum) ->
                datum.flatMap(cbor -> ofDatum(asset, cbor)).ifPresent(token -> tokens.put(asset, token)));
        Predicate<AssetId> awaitsItsDatum =
                asset -> datums.containsKey(asset) && datums.get(asset).isEmpty();
        List<AssetRow> others = assets.stream()
                .filter(row -> !tokens.containsKey(row.asset()) && !awaitsItsDatum.test(row.asset()))
                .toList();
        sources.mintEntries(others).forEach((asset, entry) -> tokens.put(asset, ofEntry(entry)));
        return tokens;
    }

    private static TokenView ofEntry(Span entry) {
        return of(
                "cip25",
                entry,
                TokenFields.texts(entry),
                MetadatumView.of(entry).json());
    }

    private static Optional<TokenView> ofDatum(AssetId asset, Span datum) {
        return PlutusData.read(datum, MAX_DEPTH)
                .flatMap(data -> TokenFields.inDatum(data, asset))
                .map(fields -> of(
                        "cip68",
                        datum,
                        TokenFields.texts(fields),
                        PlutusJson.hasShortNumbers(fields) ? readable(fields) : null));
    }

    private static TokenView of(String standard, Span cbor, Map<String, String> texts, @Nullable JsonNode json) {
        return new TokenView(
                standard,
                texts.get("name"),
                texts.getOrDefault("image", texts.get("logo")),
                texts.get("description"),
                cbor.hex(),
                json);
    }

    private static JsonNode readable(PlutusData data) {
        if (data instanceof PlutusData.Pairs map) {
            JsonMembers members = new JsonMembers();
            for (Map.Entry<PlutusData, PlutusData> pair : map.pairs()) {
                JsonNode key = readable(pair.getKey());
                JsonNode value = readable(pair.getValue());
                if (key.isContainerNode()) {
                    // A key within a key would double its escapes at each level.
                    members.add("#" + members.size(), "data", value);
                } else {
                    members.add(key.asText(), key.isNumber() ? "number" : "bytes", value);
                }
            }
            return members.putInto(NODES.objectNode());
        }
        if (data instanceof PlutusData.Items list) {
            return readable(list.items());
        }
        if (data instanceof PlutusData.Constructor constructor) {
            return NODES.objectNode()
                    .put("constructor", constructor.number())
                    .set("fields", readable(constructor.fields()));
        }
        if (data instanceof PlutusData.Int number) {
            return NODES.numberNode(number.value());
        }
        Span bytes = ((PlutusData.Blob) data).bytes();
        return NODES.textNode(TokenFields.utf8(bytes.copy()).orElseGet(() -> "0x" + bytes.hex()));
    }

    private static ArrayNode readable(List<PlutusData> items) {
        return NODES.arrayNode().addAll(items.stream().map(TokenView::readable).toList());
    }
}
