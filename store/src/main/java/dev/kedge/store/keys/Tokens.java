package dev.kedge.store.keys;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.access.Scope;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Filters by asset and by policy, looked up. A null stands for a filter that was not given. */
public record Tokens(
        Scope scope,
        @Nullable Map<AssetId, AssetRow> assets,
        @Nullable Map<Bytes, Long> policies) {
    public static Tokens of(Snapshot snapshot, List<Fingerprint> assets, List<PolicyId> policies) {
        return new Tokens(
                snapshot.scope(),
                assets.isEmpty()
                        ? null
                        : AssetRow.find(snapshot, assets).stream()
                                .collect(Collectors.toMap(AssetRow::asset, row -> row)),
                policies.isEmpty() ? null : snapshot.ids(policies));
    }

    public static Tokens any(Snapshot snapshot) {
        return new Tokens(snapshot.scope(), null, null);
    }

    public static Tokens only(Snapshot snapshot, AssetRow asset) {
        return new Tokens(snapshot.scope(), Map.of(asset.asset(), asset), null);
    }

    public boolean isGiven() {
        return assets != null || policies != null;
    }

    /** The ids of the assets, or else of the policies. */
    public List<Long> narrowestIds() {
        if (assets != null) {
            return assets.values().stream().map(AssetRow::id).toList();
        }
        return policies == null ? List.of() : List.copyOf(policies.values());
    }

    /** The ids of the assets' policies, or else of the policies. */
    public List<Long> narrowestPolicyIds() {
        return assets == null
                ? narrowestIds()
                : assets.values().stream().map(AssetRow::policyId).distinct().toList();
    }

    /** Whether this one asset meets both filters. */
    public boolean include(AssetId asset) {
        return scope.shows(asset)
                && (assets == null || assets.containsKey(asset))
                && (policies == null || policies.containsKey(asset.policy()));
    }

    /** Whether it holds one of the assets, and something of one of the policies. */
    public boolean areIn(Output output) {
        List<AssetId> held =
                output.assets().keySet().stream().filter(scope::shows).toList();
        return (assets == null || held.stream().anyMatch(assets::containsKey))
                && (policies == null || held.stream().map(AssetId::policy).anyMatch(policies::containsKey));
    }
}
