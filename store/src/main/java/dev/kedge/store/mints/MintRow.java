package dev.kedge.store.mints;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.AssetEntries;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.PackedIndex;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** One asset's effective mint or burn in one transaction. */
public record MintRow(RowKey key, AssetId asset, BigInteger quantity) implements Row {
    /** An entry is the place, the quantity and the asset. */
    static final Tree IN_ORDER = Tree.of("mint");

    /** An entry is the policy's id, and then the same. */
    static final Tree BY_POLICY = Tree.of("mint_policy");

    /** The mints and burns under these policies, or under every policy if the list is empty. */
    public static RowSource<MintRow> ofPolicies(Snapshot snapshot, List<PolicyId> policies) {
        List<byte[]> prefixes = policies.isEmpty()
                ? List.of(new byte[0])
                : snapshot.ids(policies).values().stream()
                        .map(id -> Fields.of(id).done())
                        .toList();
        Tree tree = policies.isEmpty() ? IN_ORDER : BY_POLICY;
        return of(snapshot, new PackedIndex(tree, true, (lane, key, rest) -> of(key, rest)).lanes(prefixes));
    }

    /** Looks up the last few mints of these policies with the request's next round trip. */
    public static void expectLast(Snapshot snapshot, List<PolicyId> policies, BlockRef until) {
        List<Stretch> each = snapshot.ids(policies).values().stream()
                .map(id -> Stretch.ofPlaces(Fields.of(id).done(), Range.upToSlot(until.slot())))
                .toList();
        snapshot.leaves().expect(BY_POLICY, each, Direction.DESCENDING, Leaves.FEW);
    }

    public static RowSource<MintRow> ofAssets(Snapshot snapshot, List<AssetRow> rows) {
        List<AssetId> assets = rows.stream().map(AssetRow::asset).distinct().toList();
        PackedIndex tallies = new PackedIndex(
                MintTally.TREE, true, (lane, key, rest) -> new MintRow(key, assets.get(lane), rest.quantity()));
        return of(
                snapshot, tallies.lanes(assets.stream().map(MintTally::prefixOf).toList()));
    }

    /** The slot of the last mint or burn of any of these assets; that of genesis if there is none. */
    public static long lastSlot(Snapshot snapshot, List<AssetRow> assets, BlockRef until) {
        return MintTally.asOf(snapshot, assets, until).values().stream()
                .mapToLong(tally -> tally.mint().key.slot())
                .max()
                .orElse(Point.GENESIS_SLOT);
    }

    /** Picks the transactions that minted or burnt. */
    public static Set<Long> mintingAmong(Leaves leaves, Collection<Long> positions) {
        return leaves.positionsAmong(IN_ORDER, positions);
    }

    /** Reads an entry of {@link #IN_ORDER}. */
    static MintRow of(byte[] entry) {
        FieldReader in = new FieldReader(entry);
        return of(in.place(), in);
    }

    /** Adds the fields of its entry in {@link #IN_ORDER}. */
    byte[] entryAfter(Fields start) {
        return AssetEntries.addAsset(start.place(key).number(quantity), asset).done();
    }

    private static MintRow of(RowKey key, FieldReader rest) {
        BigInteger quantity = rest.quantity();
        return new MintRow(key, AssetEntries.readAsset(rest), quantity);
    }

    private static RowSource<MintRow> of(Snapshot snapshot, List<Lane> lanes) {
        return new Merge(snapshot, lanes).map(hit -> hit.get(0, MintRow.class));
    }
}
