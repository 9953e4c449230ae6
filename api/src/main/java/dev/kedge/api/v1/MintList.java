package dev.kedge.api.v1;

import dev.kedge.api.http.BlockReference;
import dev.kedge.api.http.Doc;
import dev.kedge.api.http.Query;
import dev.kedge.api.paging.ListDefinition;
import dev.kedge.api.paging.Listing;
import dev.kedge.api.paging.Source;
import dev.kedge.api.paging.Visibility;
import dev.kedge.api.rows.AssetRow;
import dev.kedge.api.rows.MintRow;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.schema.BlockRef;
import java.util.List;
import java.util.Map;

/** Mints and burns that took effect. */
public final class MintList extends ListDefinition<MintList.MintItem> {
    public static final Visibility<MintRow> VISIBILITY = Visibility.byAsset("mints", MintRow::asset, MintList::items);

    @Doc("One asset minted or burnt by one transaction.")
    public record MintItem(
            String tx,
            BlockReference block,
            String policy,
            @Doc("In hex.") String name,
            @Doc("Negative for a burn.") String quantity) {}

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
    public Listing<?, MintItem> open(Query query, Snapshot snapshot, BlockRef until) {
        List<PolicyId> policies = query.all(Filters.POLICIES);
        Source<MintRow> source = query.has(Filters.ASSETS)
                ? MintRow.ofAssets(
                        snapshot,
                        AssetRow.find(snapshot, query.all(Filters.ASSETS)).stream()
                                .filter(row -> policies.isEmpty()
                                        || policies.contains(row.asset().policy()))
                                .toList())
                : MintRow.ofPolicies(snapshot, policies);
        return new Listing<>(source, false, VISIBILITY, Map.of(), rows -> items(snapshot, rows));
    }

    private static List<MintItem> items(Snapshot snapshot, List<MintRow> rows) {
        return FirstSeen.withEach(
                snapshot,
                rows,
                (row, minted) -> new MintItem(
                        minted.tx(),
                        minted.block(),
                        row.asset().policy().hex(),
                        row.asset().nameHex(),
                        row.quantity().toString()));
    }
}
