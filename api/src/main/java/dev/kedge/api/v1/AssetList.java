package dev.kedge.api.v1;

import dev.kedge.api.http.Param;
import dev.kedge.api.http.Query;
import dev.kedge.api.paging.ListDefinition;
import dev.kedge.api.paging.Listing;
import dev.kedge.api.paging.Visibility;
import dev.kedge.api.rows.AssetRow;
import dev.kedge.api.store.Snapshot;
import dev.kedge.schema.BlockRef;
import java.util.List;
import java.util.Map;

/** Assets in the order of their first mint. */
public final class AssetList extends ListDefinition<AssetItem> {
    public static final Visibility<AssetRow> VISIBILITY =
            Visibility.byAsset("assets", AssetRow::asset, (snapshot, rows) -> AssetItem.of(snapshot, rows, null));

    private static final Param<String> INCLUDE = Param.choice(
                    "include", "Adds each asset's supply, which makes this a state list.", List.of("supply"))
            .repeated();

    AssetList() {
        super(
                "assets",
                "Assets, such as those of a policy",
                AssetItem.class,
                List.of(Filters.POLICIES),
                List.of(INCLUDE),
                List.of("firstSeen", "name", "text"));
    }

    @Override
    public boolean isState(Query query) {
        return query.has(INCLUDE);
    }

    @Override
    public boolean needsWholeChain(Query query) {
        return true;
    }

    @Override
    public Listing<?, AssetItem> open(Query query, Snapshot snapshot, BlockRef until) {
        return new Listing<AssetRow, AssetItem>(
                AssetRow.of(snapshot, query.all(Filters.POLICIES)),
                false,
                VISIBILITY,
                Map.of(
                        "name",
                        row -> row.asset().name(),
                        "text",
                        row -> row.asset().text() == null ? null : row.asset().name()),
                rows -> AssetItem.of(snapshot, rows, query.has(INCLUDE) ? until : null));
    }
}
