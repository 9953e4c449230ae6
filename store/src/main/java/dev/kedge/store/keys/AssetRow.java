package dev.kedge.store.keys;

import static dev.kedge.store.jooq.Tables.ASSET;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.query.access.Scope;
import dev.kedge.query.list.SortedSource;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.SortIndex;
import dev.kedge.store.read.SortedTree;
import dev.kedge.store.read.Statements;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An asset, at its first appearance. */
public record AssetRow(RowKey key, long id, long policyId, AssetId asset) implements Row {
    private static final OrderedIndex IN_ORDER = OrderedIndex.of("asset", "rank", "id, bytes, policy_id");
    private static final OrderedIndex BY_POLICY = IN_ORDER.by("policy_id");

    /** The assets of these policies, or all assets if the list is empty. */
    public static RowSource<AssetRow> of(Snapshot snapshot, List<PolicyId> policies) {
        return policies.isEmpty()
                ? inLanes(snapshot, List.of(IN_ORDER.lane()))
                : ofPolicyIds(snapshot, snapshot.ids(policies).values());
    }

    public static RowSource<AssetRow> ofPolicyIds(Snapshot snapshot, Collection<Long> policyIds) {
        return inLanes(snapshot, BY_POLICY.lanes(policyIds));
    }

    /** The assets of these policies by their names. As text, a name that is not printable has no value. */
    public static Optional<SortedSource<AssetRow>> byName(Snapshot snapshot, List<PolicyId> policies, boolean asText) {
        if (policies.isEmpty()) {
            return Optional.empty();
        }
        SortedTree tree = new SortedTree(
                "FROM asset WHERE policy_id + 0 = lane.key",
                asText ? "asset_text(bytes)" : "substring(bytes FROM 29)",
                List.of("position + 0", "rank"),
                "id, policy_id, bytes");
        return Optional.of(new SortIndex<>(
                snapshot,
                Map.of(tree, List.copyOf(snapshot.ids(policies).values())),
                asText ? SortIndex.Values.TEXT : SortIndex.Values.BYTES,
                row -> new AssetRow(
                        new RowKey(row.getLong(3), row.getInt(4)),
                        row.getLong(5),
                        row.getLong(6),
                        new AssetId(row.getBytes(7))),
                List.of(),
                new byte[0],
                rows -> rows));
    }

    private static RowSource<AssetRow> inLanes(Snapshot snapshot, List<Lane> lanes) {
        return new Merge(snapshot, lanes)
                .map(hit -> new AssetRow(
                        hit.key(),
                        hit.get(0, Long.class),
                        hit.get(2, Long.class),
                        new AssetId(hit.get(1, byte[].class))));
    }

    /** Those of these assets that the chain has named, and that the scope shows. */
    public static List<AssetRow> find(Snapshot snapshot, List<Fingerprint> fingerprints) {
        return find(snapshot, snapshot.scope(), fingerprints);
    }

    public static List<AssetRow> find(Statements index, Scope scope, List<Fingerprint> fingerprints) {
        if (fingerprints.isEmpty()) {
            return List.of();
        }
        return index
                .sql()
                .select(ASSET.POSITION, ASSET.RANK, ASSET.ID, ASSET.BYTES, ASSET.POLICY_ID)
                .from(Snapshot.matching(ASSET, ASSET.FINGERPRINT, fingerprints))
                .fetch(row -> new AssetRow(
                        new RowKey(row.value1(), row.value2()), row.value3(), row.value5(), new AssetId(row.value4())))
                .stream()
                .filter(row -> scope.shows(row.asset()))
                .toList();
    }
}
