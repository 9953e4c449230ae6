package dev.kedge.api.rows;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.schema.BlockRef;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** CIP-25 metadata, which stays in the bytes of the minting transaction. */
public final class Nfts {
    private Nfts() {}

    /** Of each asset that has one: its entry in the latest positive mint that describes it. */
    public static Map<AssetId, Span> entries(Snapshot snapshot, List<AssetRow> assets, BlockRef until) {
        Map<Long, List<AssetId>> byMint = new HashMap<>();
        assets.forEach(row -> MintRow.lastDescribing(snapshot, row.id(), until)
                .ifPresent(position -> byMint.computeIfAbsent(position, first -> new ArrayList<>())
                        .add(row.asset())));
        Map<AssetId, Span> entries = new HashMap<>();
        TxBytes.at(snapshot, byMint.keySet()).forEach((position, tx) -> {
            Map<AssetId, Span> described = tx.metadata().nftEntries();
            requireNonNull(byMint.get(position))
                    .forEach(asset -> entries.put(asset, requireNonNull(described.get(asset))));
        });
        return entries;
    }
}
