package dev.kedge.store.history;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.store.keys.AssetEntries;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * All that an owner has ever been paid, as of the tip. What it has spent is this less its balance.
 *
 * @param transactions how many created or spent an output of its
 */
public record Received(BigInteger lovelace, Map<AssetId, BigInteger> assets, long transactions) {
    /** Empty if it has been paid more different assets than this. */
    public static Optional<Received> by(Snapshot snapshot, OwnerId owner, long mostAssets) {
        byte[] prefix = Fields.of(owner.key()).done();
        Map<Long, BigInteger> sums = new HashMap<>();
        snapshot.leaves().forEach(ReceivedSums.TREE, List.of(Stretch.startingWith(prefix)), (entry, stretch) -> {
            FieldReader in = new FieldReader(entry, prefix.length);
            if (sums.size() <= mostAssets) {
                sums.put(in.number(), in.quantity());
            }
        });
        if (sums.size() > mostAssets) {
            return Optional.empty();
        }
        BigInteger transactions = Objects.requireNonNullElse(sums.remove(ReceivedSums.TRANSACTIONS), BigInteger.ZERO);
        BigInteger lovelace = Objects.requireNonNullElse(sums.remove(ReceivedSums.LOVELACE), BigInteger.ZERO);
        Map<AssetId, BigInteger> assets = new HashMap<>();
        AssetEntries.withIds(snapshot.leaves(), List.copyOf(sums.keySet()))
                .forEach((id, asset) -> assets.put(asset, requireNonNull(sums.get(id))));
        return Optional.of(new Received(lovelace, assets, transactions.longValueExact()));
    }
}
