package dev.kedge.api.carp;

import dev.kedge.api.http.Doc;
import dev.kedge.api.rows.AssetRow;
import dev.kedge.api.rows.Nfts;
import dev.kedge.api.store.Snapshot;
import dev.kedge.api.v1.AssetList;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** {@code /metadata/nft}. */
final class NftMetadata {
    record NftRequest(@Doc("From policy to names, in hex.") Map<String, List<String>> assets) {}

    record NftAnswer(
            @Doc("From policy to name to the CBOR of its entry, all in hex.")
            Map<String, Map<String, String>> cip25) {}

    private NftMetadata() {}

    static NftAnswer answer(Snapshot snapshot, NftRequest request) {
        CarpError.Limit.NFTS.check(
                request.assets().values().stream().mapToInt(List::size).sum());
        // As with Carp, what is not an asset is merely not found.
        List<Fingerprint> wanted = request.assets().entrySet().stream()
                .flatMap(policy -> policy.getValue().stream()
                        .flatMap(name -> AssetId.parse(policy.getKey() + "." + name).stream()))
                .map(AssetId::fingerprint)
                .distinct()
                .toList();
        Map<String, Map<String, String>> cip25 = new TreeMap<>();
        Nfts.entries(snapshot, AssetList.VISIBILITY.visible(snapshot, AssetRow.find(snapshot, wanted)), snapshot.tip())
                .forEach((asset, entry) -> cip25.computeIfAbsent(asset.policy().hex(), policy -> new TreeMap<>())
                        .put(asset.nameHex(), entry.hex()));
        return new NftAnswer(cip25);
    }
}
