package dev.kedge.api.carp;

import dev.kedge.api.items.Doc;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.mints.Nfts;
import dev.kedge.store.read.Snapshot;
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
        snapshot.coverage().require(wanted);
        Map<String, Map<String, String>> cip25 = new TreeMap<>();
        Nfts.entries(snapshot, new VisibleRows(snapshot).among(AssetRow.find(snapshot, wanted)), snapshot.tip())
                .forEach((asset, entry) -> cip25.computeIfAbsent(asset.policy().hex(), policy -> new TreeMap<>())
                        .put(asset.nameHex(), entry.hex()));
        return new NftAnswer(cip25);
    }
}
