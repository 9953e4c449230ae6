package dev.kedge.api.v1;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.BlockReference;
import dev.kedge.api.http.Doc;
import dev.kedge.api.http.Query;
import dev.kedge.api.http.Route;
import dev.kedge.api.paging.Anchors;
import dev.kedge.api.paging.PagingParams;
import dev.kedge.api.rows.AssetRow;
import dev.kedge.api.rows.Nfts;
import dev.kedge.api.store.Snapshot;
import dev.kedge.api.store.Snapshots;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.schema.BlockRef;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One asset, with its supply and its CIP-25 metadata. */
final class AssetRoute {

    @Doc("An asset with its supply and metadata.")
    record AssetDetail(
            @JsonUnwrapped AssetItem item,

            @Doc("Its CIP-25 entry in the latest positive mint that has one.") @Nullable
            MetadatumView metadata,

            BlockReference until) {}

    private AssetRoute() {}

    static Route of(Snapshots snapshots) {
        return Route.get(
                "/v1/assets/{asset}",
                SingleRoutes.TAG,
                "An asset, with its supply and CIP-25 metadata",
                List.of(Filters.ASSET, PagingParams.UNTIL, PagingParams.CONFIRMATIONS),
                AssetDetail.class,
                SingleRoutes.reading(snapshots, AssetRoute::asset));
    }

    private static AssetDetail asset(Snapshot snapshot, Query query) {
        Fingerprint wanted = query.get(Filters.ASSET).orElseThrow();
        BlockRef until = new Anchors(snapshot).asOf(query);
        AssetRow row = AssetList.VISIBILITY.visible(snapshot, AssetRow.find(snapshot, List.of(wanted))).stream()
                .filter(found -> found.key().slot() <= until.slot())
                .findFirst()
                .orElseThrow(() -> SingleRoutes.notFound("asset " + wanted, snapshot));
        Span entry = Nfts.entries(snapshot, List.of(row), until).get(row.asset());
        return new AssetDetail(
                AssetItem.of(snapshot, List.of(row), until).get(0),
                entry == null ? null : MetadatumView.of(entry),
                snapshot.reference(until));
    }
}
