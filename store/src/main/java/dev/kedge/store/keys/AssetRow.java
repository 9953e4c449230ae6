package dev.kedge.store.keys;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.query.access.Scope;
import dev.kedge.query.list.SortedSource;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.PackedIndex;
import dev.kedge.store.read.PackedSortedLanes;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.SortEntry;
import dev.kedge.store.read.SortIndex;
import dev.kedge.store.read.SortedLanes;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** An asset, at its first appearance. */
public record AssetRow(RowKey key, long id, long policyId, AssetId asset) implements Row {
    private static final PackedIndex IN_ORDER =
            new PackedIndex(AssetEntries.IN_ORDER, true, (lane, key, rest) -> AssetEntries.ofRest(key, rest));
    private static final PackedIndex BY_POLICY = new PackedIndex(AssetEntries.OTHER_ORDERS, true, IN_ORDER.payload());

    /** The assets of these policies, or all assets if the list is empty. */
    public static RowSource<AssetRow> of(Snapshot snapshot, List<PolicyId> policies) {
        return policies.isEmpty()
                ? inLanes(snapshot, IN_ORDER.lanes(List.of(new byte[0])))
                : ofPolicyIds(snapshot, snapshot.ids(policies).values());
    }

    public static RowSource<AssetRow> ofPolicyIds(Snapshot snapshot, Collection<Long> policyIds) {
        return inLanes(
                snapshot,
                BY_POLICY.lanes(policyIds.stream()
                        .distinct()
                        .map(AssetEntries::policyPrefix)
                        .toList()));
    }

    /** The assets that {@link #of} gives, by their names. As text, a name that is not printable has no value. */
    public static SortedSource<AssetRow> byName(Snapshot snapshot, List<PolicyId> policies, boolean asText) {
        if (!policies.isEmpty() && !asText) {
            return ofPoliciesByName(snapshot, snapshot.ids(policies).keySet());
        }
        SortedLanes<SortEntry> lanes = new PackedSortedLanes<>(
                AssetEntries.OTHER_ORDERS,
                policies.isEmpty()
                        ? AssetEntries.prefixesOfAll(asText)
                        : snapshot.ids(policies).values().stream()
                                .map(AssetEntries::textPrefix)
                                .toList(),
                name -> AssetEntries.sortField(name, asText),
                entry -> AssetEntries.ofSorted(entry, asText));
        return SortEntry.index(
                snapshot,
                List.of(lanes),
                entries -> AssetEntries.at(
                        snapshot.leaves(), entries.stream().map(SortEntry::key).toList()));
    }

    /** Those of these assets that the chain has named, and that the scope shows. */
    public static List<AssetRow> find(Snapshot snapshot, List<Fingerprint> fingerprints) {
        return find(snapshot.leaves(), snapshot.scope(), fingerprints);
    }

    public static List<AssetRow> find(Leaves leaves, Scope scope, List<Fingerprint> fingerprints) {
        List<AssetId> known = fingerprints.stream()
                .map(Fingerprint::asset)
                .filter(Objects::nonNull)
                .toList();
        return shown(
                scope,
                known.size() == fingerprints.size()
                        ? AssetEntries.named(leaves, known.stream().distinct().toList())
                        : AssetEntries.withFingerprints(leaves, fingerprints));
    }

    /** Looks an asset up with the request's next round trip. */
    public static void expect(Snapshot snapshot, AssetId asset) {
        snapshot.leaves()
                .expect(
                        AssetEntries.BY_NAME,
                        List.of(Stretch.startingWith(AssetEntries.nameOf(asset).done())),
                        Direction.ASCENDING,
                        1);
    }

    private static SortedSource<AssetRow> ofPoliciesByName(Snapshot snapshot, Set<Bytes> policies) {
        SortedLanes<AssetRow> lanes = new PackedSortedLanes<>(
                AssetEntries.BY_NAME,
                policies.stream()
                        .map(policy -> Fields.of().bytes(policy.bytes()).done())
                        .toList(),
                name -> AssetEntries.sortField(name, false),
                AssetEntries::ofByName);
        return new SortIndex<>(snapshot, List.of(lanes), List.of(), row -> row.asset.name(), new byte[0], rows -> rows);
    }

    private static List<AssetRow> shown(Scope scope, List<AssetRow> rows) {
        return rows.stream().filter(row -> scope.shows(row.asset())).toList();
    }

    private static RowSource<AssetRow> inLanes(Snapshot snapshot, List<Lane> lanes) {
        return new Merge(snapshot, lanes).map(hit -> hit.get(0, AssetRow.class));
    }
}
