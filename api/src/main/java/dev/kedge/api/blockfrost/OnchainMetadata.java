package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.query.coverage.Gap;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.mints.MintTally;
import dev.kedge.store.search.TokenSources;
import dev.kedge.store.transactions.TxBytes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An asset's metadata by Blockfrost's rules, which differ from v1's: CIP-68 where its datum is valid, and else CIP-25.
 *
 * @param decimals which only CIP-68 puts on the chain
 */
record OnchainMetadata(
        @Nullable RawValue onchainMetadata,
        @Nullable String onchainMetadataStandard,
        @Nullable String onchainMetadataExtra,
        @JsonIgnore @Nullable Long decimals) {
    private static final OnchainMetadata NONE = new OnchainMetadata(null, null, null, null);

    static OnchainMetadata of(Call call, AssetRow row) {
        call.coverage().require(List.of(row.asset()));
        Integer label = AssetLabel.of(row.asset());
        if (label != null && label != AssetLabel.REFERENCE) {
            Optional<OnchainMetadata> fromDatum =
                    referenceDatum(call, row).flatMap(datum -> Cip68Datum.read(label, datum));
            if (fromDatum.isPresent()) {
                return fromDatum.get();
            }
        }
        return MintTally.asOf(call.snapshot(), row, call.until())
                .map(MintTally::lastLabelled)
                .map(position -> TxBytes.at(call.snapshot(), List.of(position))
                        .next()
                        .metadata()
                        .nftValue())
                .flatMap(value -> Cip25Entry.read(row.asset(), value))
                .orElse(NONE);
    }

    /** Blockfrost keeps the last datum that the reference token lay with, also once that is burnt or has moved to an output with none. */
    private static Optional<Span> referenceDatum(Call call, AssetRow row) {
        Map<AssetId, Optional<Span>> datums = new TokenSources(call.snapshot(), call.until(), ListVisibility.ASSETS)
                .lastReferenceDatums(List.of(row));
        if (datums.containsValue(Optional.<Span>empty())) {
            throw Gap.notMatched("The datum of the reference token of " + row.asset());
        }
        return datums.getOrDefault(row.asset(), Optional.empty());
    }
}
