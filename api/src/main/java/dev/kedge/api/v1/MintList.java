package dev.kedge.api.v1;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.MintItem;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.mints.MintRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Map;

/** Mints and burns that took effect. */
final class MintList extends ListDefinition<Snapshot, MintItem> {

    MintList() {
        super(
                "mints",
                "Mints and burns",
                MintItem.class,
                List.of(Filters.POLICIES, Filters.ASSETS),
                List.of(),
                List.of("chain"));
    }

    @Override
    public boolean needsWholeChain(Query query) {
        return false;
    }

    @Override
    public void requireCovered(Query query, Snapshot snapshot) {
        snapshot.coverage().requireOneOf(List.of(query.all(Filters.POLICIES), query.all(Filters.ASSETS)));
    }

    @Override
    public FilteredList<?, MintItem> open(Query query, Snapshot snapshot, BlockRef until) {
        List<PolicyId> policies = query.all(Filters.POLICIES);
        RowSource<MintRow> source = query.has(Filters.ASSETS)
                ? MintRow.ofAssets(
                        snapshot,
                        AssetRow.find(snapshot, query.all(Filters.ASSETS)).stream()
                                .filter(row -> policies.isEmpty()
                                        || policies.contains(row.asset().policy()))
                                .toList())
                : MintRow.ofPolicies(snapshot, policies);
        return new FilteredList<>(
                source, false, ListVisibility.MINTS.in(snapshot), Map.of(), rows -> MintItem.of(snapshot, rows));
    }
}
