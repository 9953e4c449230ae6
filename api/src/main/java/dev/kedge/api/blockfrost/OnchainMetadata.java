package dev.kedge.api.blockfrost;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.MetadatumView;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.query.rows.AssetRow;
import dev.kedge.query.rows.MintRow;
import dev.kedge.query.rows.TokenSources;
import dev.kedge.query.rows.TxBytes;
import dev.kedge.query.snapshot.KeyCoverage;
import dev.kedge.schema.BackfillProgress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An asset's metadata by Blockfrost's rules, which differ from v1's: CIP-68 where its datum is valid, and else CIP-25. */
record OnchainMetadata(
        @Nullable JsonNode onchainMetadata,
        @Nullable String onchainMetadataStandard,
        @Nullable String onchainMetadataExtra) {
    private static final OnchainMetadata NONE = new OnchainMetadata(null, null, null);
    private static final int CIP25_LABEL = 721;

    static OnchainMetadata of(Call call, AssetRow row) {
        call.snapshot().coverage().require(List.of(row.asset()));
        Integer label = AssetLabel.of(row.asset());
        if (label != null && label != AssetLabel.REFERENCE) {
            call.snapshot().requireFilled(BackfillProgress.DATUMS);
            Map<AssetId, Optional<Span>> datums = new TokenSources(call.snapshot(), call.until(), ListVisibility.ASSETS)
                    .referenceDatums(List.of(row));
            if (datums.containsValue(Optional.<Span>empty())) {
                throw KeyCoverage.notIndexed("The datum of the reference token of " + row.asset());
            }
            Optional<OnchainMetadata> fromDatum =
                    datums.getOrDefault(row.asset(), Optional.empty()).flatMap(datum -> Cip68Datum.read(label, datum));
            if (fromDatum.isPresent()) {
                return fromDatum.get();
            }
        }
        return MintRow.lastWithLabel(call.snapshot(), row.id(), CIP25_LABEL, call.until())
                .map(position -> TxBytes.at(call.snapshot(), List.of(position))
                        .next()
                        .metadata()
                        .nftValue())
                .map(value -> MetadatumView.of(value).json())
                .map(json -> cip25(row.asset(), json))
                .orElse(NONE);
    }

    /** Only CIP-68 puts them on the chain. */
    @Nullable
    Integer decimals() {
        boolean cip68 = onchainMetadataStandard != null && onchainMetadataStandard.startsWith("CIP68");
        return cip68
                        && onchainMetadata != null
                        && onchainMetadata.path("decimals").canConvertToInt()
                ? onchainMetadata.path("decimals").asInt()
                : null;
    }

    private static OnchainMetadata cip25(AssetId asset, JsonNode all) {
        boolean version2 = all.path("version").asDouble() == 2;
        JsonNode byBytes = all.path("0x" + asset.policy().hex()).path("0x" + asset.nameHex());
        if (version2 && byBytes.isObject()) {
            return entry(byBytes, "CIP25v2");
        }
        JsonNode names = all.path(asset.policy().hex());
        JsonNode byText = names.path(new String(asset.name(), UTF_8));
        JsonNode found = byText.isObject() ? byText : names.path(asset.nameHex());
        return found.isObject() ? entry(found, version2 ? null : "CIP25v1") : NONE;
    }

    private static OnchainMetadata entry(JsonNode entry, @Nullable String standard) {
        return new OnchainMetadata(entry, entry.has("name") && entry.has("image") ? standard : null, null);
    }
}
