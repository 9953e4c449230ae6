package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.AssetItem;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.ExhaustiveScan;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.history.HistoryRun;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.mints.MintRow;
import dev.kedge.store.search.LastChange;
import dev.kedge.store.search.UtxoSearch;
import dev.kedge.store.transactions.Touch;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The routes under /assets. */
final class AssetRoutes {

    record Supply(String asset, String quantity) {}

    record AssetAnswer(
            String asset,
            String policyId,
            @Nullable String assetName,
            String fingerprint,
            String quantity,
            String initialMintTxHash,
            int mintOrBurnCount,
            @JsonUnwrapped OnchainMetadata onchain,
            @Nullable Object metadata) {}

    record Minting(String txHash, String action, String amount) {}

    private AssetRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                route.list("/assets", call -> supplies(call, List.of())),
                route.list("/assets/policy/{}", AssetRoutes::ofPolicy),
                route.one("/assets/{}", AssetRoutes::asset),
                route.list("/assets/{}/history", AssetRoutes::history),
                route.list("/assets/{}/txs", call -> Place.page(call, transactions(call), call.upToUntil(), Place::tx)),
                route.list(
                        "/assets/{}/transactions",
                        call -> Place.page(call, transactions(call), call.bounded(), Place::inHistory)),
                route.list("/assets/{}/addresses", call -> new AssetHolders(call, subject(call)).page()),
                route.list(
                        "/assets/{}/utxos",
                        call -> Utxos.ofAsset(
                                call,
                                Utxos.visible(
                                        call, UtxoSearch.of(null, Tokens.only(call.snapshot(), subject(call)))))));
    }

    private static AssetRow subject(Call call) {
        return new Subjects(call).asset(call.argument());
    }

    private static List<Supply> ofPolicy(Call call) {
        List<PolicyId> policy = List.of(Typed.hex(call.argument(), PolicyId.SIZE)
                .map(PolicyId::new)
                .orElseThrow(() -> RequestText.malformed("policy", call.argument(), "56 hex digits")));
        call.snapshot().coverage().require(policy);
        call.needsWholeChain();
        if (ExhaustiveScan.rows(visible(call, policy), call.upToUntil(), Direction.ASCENDING, 1)
                .isEmpty()) {
            throw Refusal.notFound("policy");
        }
        return supplies(call, policy);
    }

    private static RowSource<AssetRow> visible(Call call, List<PolicyId> policies) {
        return ListVisibility.ASSETS.over(call.snapshot(), AssetRow.of(call.snapshot(), policies));
    }

    private static List<Supply> supplies(Call call, List<PolicyId> policies) {
        call.needsWholeChain();
        call.lastChangedAt(() ->
                new LastChange(call.snapshot(), call.until()).latest(MintRow.ofPolicies(call.snapshot(), policies)));
        return call.page(
                visible(call, policies),
                call.upToUntil(),
                rows -> AssetItem.of(call.snapshot(), rows, call.until()).stream()
                        .map(item -> new Supply(item.policy() + item.name(), supplyOf(item)))
                        .toList());
    }

    private static String supplyOf(AssetItem item) {
        return requireNonNull(requireNonNull(item.supplied()).supply());
    }

    private static AssetAnswer asset(Call call) {
        AssetRow row = subject(call);
        AssetItem item =
                AssetItem.of(call.snapshot(), List.of(row), call.until()).get(0);
        return new AssetAnswer(
                row.asset().hex(),
                item.policy(),
                item.name().isEmpty() ? null : item.name(),
                item.fingerprint(),
                supplyOf(item),
                item.firstSeen().tx(),
                MintRow.count(call.snapshot(), row.id(), call.until()),
                OnchainMetadata.of(call, row),
                null);
    }

    private static List<Minting> history(Call call) {
        RowSource<MintRow> mints =
                ListVisibility.MINTS.over(call.snapshot(), MintRow.ofAssets(call.snapshot(), List.of(subject(call))));
        return call.page(
                mints,
                call.upToUntil(),
                rows -> Place.withEach(
                        call,
                        rows,
                        (row, place) -> new Minting(
                                place.tx(),
                                row.quantity().signum() > 0 ? "minted" : "burned",
                                row.quantity().toString())));
    }

    private static RowSource<Touch> transactions(Call call) {
        return History.having(
                call.snapshot(), Map.of(subject(call).id(), HistoryRun.ALL_RELATIONS), Relation.OUTPUT.bit());
    }
}
