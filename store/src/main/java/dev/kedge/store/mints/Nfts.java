package dev.kedge.store.mints;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxBytes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** CIP-25 metadata, which stays in the bytes of the minting transaction. */
public final class Nfts {
    private Nfts() {}

    /** Each asset's entry in the latest positive mint that describes it. An asset with none is left out. */
    public static Map<AssetId, Span> entries(Snapshot snapshot, List<AssetRow> assets, BlockRef until) {
        Map<Long, List<AssetId>> byMint = new HashMap<>();
        MintTally.asOf(snapshot, assets, until).forEach((asset, tally) -> {
            if (tally.lastDescribing() != null) {
                byMint.computeIfAbsent(tally.lastDescribing(), first -> new ArrayList<>())
                        .add(asset);
            }
        });
        Map<AssetId, Span> entries = new HashMap<>();
        List<Long> positions = List.copyOf(byMint.keySet());
        Iterator<Transaction> mints = TxBytes.at(snapshot, positions);
        for (long position : positions) {
            Map<AssetId, Span> described = mints.next().nftEntries();
            for (AssetId asset : requireNonNull(byMint.get(position))) {
                // A copy, so that the rest of the transaction can be freed.
                entries.put(asset, Span.of(requireNonNull(described.get(asset)).copy()));
            }
        }
        return entries;
    }
}
