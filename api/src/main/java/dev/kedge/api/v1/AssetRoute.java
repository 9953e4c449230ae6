package dev.kedge.api.v1;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.AssetItem;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.MetadatumView;
import dev.kedge.api.items.TokenRegistry;
import dev.kedge.api.items.TxLocation;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.anchor.Anchors;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Query;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.mints.MintTally;
import dev.kedge.store.mints.Nfts;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.TokenSources;
import dev.kedge.store.transactions.TxBytes;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One asset, with its supply and its metadata. */
final class AssetRoute {

    @Doc("An asset with its supply and metadata.")
    record AssetDetail(
            @JsonUnwrapped AssetItem item,

            @Doc("Its CIP-25 entry in the latest positive mint that has one.") @Nullable
            MetadatumView metadata,

            BlockReference until) {}

    private AssetRoute() {}

    static Route of(SingleRoutes route, TokenRegistry registry) {
        return route.get(
                "/v1/assets/{asset}",
                "An asset, with its supply and metadata",
                List.of(Filters.ASSET, PagingParams.UNTIL, PagingParams.CONFIRMATIONS),
                AssetDetail.class,
                (snapshot, query) -> asset(snapshot, query, registry));
    }

    private static AssetDetail asset(Snapshot snapshot, Query query, TokenRegistry registry) {
        Fingerprint wanted = query.get(Filters.ASSET).orElseThrow();
        snapshot.coverage().require(List.of(wanted));
        BlockRef until = new Anchors(snapshot).asOf(query);
        Optional.ofNullable(wanted.asset()).ifPresent(asset -> {
            MintTally.expect(snapshot, asset, until);
            TokenSources.expectReference(snapshot, asset);
        });
        AssetRow row = new VisibleRows(snapshot)
                .asset(wanted, until)
                .orElseThrow(() -> SingleRoutes.notFound("asset " + wanted, snapshot));
        TxLocation.expect(snapshot, List.of(row));
        if (wanted.asset() == null || AssetLabel.referenceToken(row.asset()).isPresent()) {
            // Its first mint is mostly the one that describes it, and a trip is due before that can be known or read.
            TxBytes.expect(snapshot, List.of(row.key().position()));
            MintTally.expect(snapshot, row.asset(), until);
        }
        AssetItem item = AssetItem.described(
                        snapshot,
                        List.of(row),
                        until,
                        new TokenSources(snapshot, until, ListVisibility.ASSETS),
                        registry)
                .get(0);
        Span entry = Nfts.entries(snapshot, List.of(row), until).get(row.asset());
        return new AssetDetail(
                item, entry == null ? null : MetadatumView.of(entry), BlockReference.of(snapshot, until));
    }
}
