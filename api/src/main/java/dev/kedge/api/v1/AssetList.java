package dev.kedge.api.v1;

import dev.kedge.api.http.Doc;
import dev.kedge.api.http.Param;
import dev.kedge.api.http.Query;
import dev.kedge.api.paging.ListDefinition;
import dev.kedge.api.paging.Listing;
import dev.kedge.api.rows.AssetRow;
import dev.kedge.api.store.Snapshot;
import dev.kedge.schema.BlockRef;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Assets in the order of their first mint. */
public final class AssetList implements ListDefinition<AssetList.AssetItem> {

    @Doc("A native asset.")
    public record AssetItem(
            String policy,
            @Doc("In hex.") String name,

            @Doc("The name, if it is printable UTF-8.") @Nullable
            String text,

            @Doc("CIP-14.") String fingerprint,
            FirstSeen firstSeen) {}

    @Override
    public String name() {
        return "assets";
    }

    @Override
    public String summary() {
        return "Assets, such as those of a policy";
    }

    @Override
    public Class<AssetItem> itemType() {
        return AssetItem.class;
    }

    @Override
    public List<Param<?>> filters() {
        return List.of(Filters.POLICIES);
    }

    @Override
    public List<String> sorts() {
        return List.of("firstSeen", "name", "text");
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
                Map.of(
                        "name",
                        row -> row.asset().name(),
                        "text",
                        row -> row.asset().text() == null ? null : row.asset().name()),
                FirstSeen.withEach(
                        snapshot,
                        (row, firstSeen) -> new AssetItem(
                                row.asset().policy().hex(),
                                HexFormat.of().formatHex(row.asset().name()),
                                row.asset().text(),
                                row.asset().fingerprint().toString(),
                                firstSeen)));
    }
}
