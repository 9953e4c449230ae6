package dev.kedge.api.blockfrost;

import dev.kedge.store.mints.MintTally;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.AssetItem;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.mints.MintRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.LastChange;
import dev.kedge.store.search.UtxoSearch;
import dev.kedge.store.transactions.Touch;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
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
                route.list("/assets/{}/txs", call -> InHistory.hashes(call, transactions(call))),
                route.list("/assets/{}/transactions", call -> InHistory.page(call, transactions(call))),
                route.list("/assets/{}/addresses", call -> new AssetHolders(call, subject(call)).page()),
                route.list(
                        "/assets/{}/utxos",
                        call -> Utxos.ofAsset(
                                Utxos.of(call, UtxoSearch.of(null, Tokens.only(call.snapshot(), subject(call)))))));
    }

    private static AssetRow subject(Call call) {
        return new Subjects(call).asset(call.argument());
    }

    private static Listing.Page ofPolicy(Call call) {
        List<PolicyId> policy = List.of(Typed.hex(call.argument(), PolicyId.SIZE)
                .map(PolicyId::new)
                .orElseThrow(() -> RequestText.malformed("policy", call.argument(), "56 hex digits")));
        call.coverage().require(policy);
        call.coverage().requireWholePast();
        if (call.shown()
                .first(AssetRow.of(call.snapshot(), policy), call.upToUntil(), Direction.ASCENDING, 1)
                .isEmpty()) {
            throw Refusal.notFound("policy");
        }
        return supplies(call, policy);
    }

    private static Listing.Page supplies(Call call, List<PolicyId> policies) {
        call.coverage().requireWholePast();
        Snapshot snapshot = call.snapshot();
        LongSupplier lastMint =
                () -> new LastChange(snapshot, call.until()).latest(MintRow.ofPolicies(snapshot, policies));
        return call.state(AssetRow.of(snapshot, policies), lastMint)
                .render(rows -> AssetItem.of(snapshot, rows, call.until()).stream()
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
                MintTally.asOf(call.snapshot(), row, call.until()).map(tally -> Math.toIntExact(tally.count())).orElse(0),
                OnchainMetadata.of(call, row),
                null);
    }

    private static Listing.Page history(Call call) {
        return call.events(MintRow.ofAssets(call.snapshot(), List.of(subject(call))))
                .renderAt((row, at) -> new Minting(
                        at.tx(),
                        row.quantity().signum() > 0 ? "minted" : "burned",
                        row.quantity().toString()));
    }

    private static RowSource<Touch> transactions(Call call) {
        return History.having(
                call.snapshot(), Map.of(subject(call).id(), History.ALL_RELATIONS), Relation.OUTPUT.bit());
    }
}
