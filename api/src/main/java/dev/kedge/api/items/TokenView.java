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
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a token's makers say of it. Anyone can write anything there, so what does not fit is null. */
@Doc("A token's metadata, from the chain or from the operator's copy of the token registry.")
public record TokenView(
        @Doc("cip68 or cip25, or cip26 for a token that only the registry describes.")
        String standard,

        @Nullable String name,

        @Doc("Its image, or else its logo: usually a URI. Kedge neither fetches nor checks it.") @Nullable
        String image,

        @Nullable String description,

        @Doc("From CIP-68, or else from the registry. Any token can claim any ticker, so show it with the fingerprint.")
        @Nullable
        String ticker,

        @Doc("How many of a quantity's last digits are behind the point. From CIP-68, or else from the registry.")
        @Nullable
        Integer decimals,

        @Doc("The datum or the entry as written, in hex. Empty under cip26.")
        String cbor,

        @Doc(
                "A reading of its fields. Bytes are 0x and hex, or under CIP-68 text where they are UTF-8. Of keys that read the same, the last keeps the name, and the others get their type after it, as in `1 (number)`. Null under cip26, and if they nest too deep, or have a number of over 2,048 bits.")
        @Nullable
        JsonNode json) {
    private static final int MAX_DEPTH = 32;
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    static Map<AssetId, TokenView> of(TokenSources sources, TokenRegistry registry, List<AssetRow> assets) {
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
        assets.stream()
                .map(AssetRow::asset)
                .filter(awaitsItsDatum.negate())
                .forEach(asset -> registry.find(asset)
                        .ifPresent(registered -> tokens.merge(asset, ofRegistry(registered), TokenView::completedBy)));
        return tokens;
    }

    /** Roughly what it adds to a page. */
    int bytes() {
        return cbor.isEmpty() ? Objects.toString(description, "").length() : cbor.length() / 2;
    }

    private TokenView completedBy(TokenView registered) {
        return new TokenView(
                standard,
                name,
                image,
                description,
                ticker != null ? ticker : registered.ticker,
                decimals != null ? decimals : registered.decimals,
                cbor,
                json);
    }

    private static TokenView ofRegistry(TokenRegistry.Registered token) {
        return new TokenView(
                "cip26", token.name(), null, token.description(), token.ticker(), token.decimals(), "", null);
    }

    private static TokenView ofEntry(Span entry) {
        return of(
                "cip25",
                entry,
                TokenFields.texts(entry),
                null,
                MetadatumView.of(entry).json());
    }

    private static Optional<TokenView> ofDatum(AssetId asset, Span datum) {
        return PlutusData.read(datum, MAX_DEPTH)
                .flatMap(data -> TokenFields.inDatum(data, asset))
                .map(fields -> of(
                        "cip68",
                        datum,
                        TokenFields.texts(fields),
                        fields,
                        PlutusJson.hasShortNumbers(fields) ? readable(fields) : null));
    }

    private static TokenView of(
            String standard,
            Span cbor,
            Map<String, String> texts,
            PlutusData.@Nullable Pairs ofDatum,
            @Nullable JsonNode json) {
        return new TokenView(
                standard,
                texts.get("name"),
                texts.getOrDefault("image", texts.get("logo")),
                texts.get("description"),
                ofDatum == null ? null : texts.get("ticker"),
                ofDatum == null ? null : TokenFields.decimals(ofDatum).orElse(null),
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
