package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.TokenRegistry;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.query.list.Dependence;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.mints.MintRow;
import dev.kedge.store.mints.MintTally;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.LastChange;
import dev.kedge.store.search.TokenSources;
import dev.kedge.store.search.UtxoSearch;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxPositions;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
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
            @Nullable OffchainMetadata metadata) {}

    record OffchainMetadata(
            String name,
            String description,
            @Nullable String ticker,
            @Nullable String url,
            @Nullable String logo,
            @Nullable Integer decimals) {
        static OffchainMetadata of(TokenRegistry.Registered token) {
            return new OffchainMetadata(
                    token.name(),
                    Objects.toString(token.description(), ""),
                    token.ticker(),
                    token.url(),
                    token.logo(),
                    token.decimals());
        }
    }

    record Minting(String txHash, String action, String amount) {}

    private AssetRoutes() {}

    static List<Route> all(RouteFactory route, TokenRegistry registry) {
        return List.of(
                route.list("/assets", call -> supplies(call, List.of())),
                route.list("/assets/policy/{}", AssetRoutes::ofPolicy),
                route.one("/assets/{}", call -> asset(call, registry)),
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
        return new Subjects(call).page(() -> requireAnAsset(call, policy), () -> supplies(call, policy));
    }

    private static void requireAnAsset(Call call, List<PolicyId> policy) {
        if (call.shown()
                .first(AssetRow.of(call.snapshot(), policy), call.upToUntil(), Direction.ASCENDING, 1)
                .isEmpty()) {
            throw Refusal.notFound("policy");
        }
    }

    private static Listing.Page supplies(Call call, List<PolicyId> policies) {
        call.coverage().requireWholePast();
        Snapshot snapshot = call.snapshot();
        LongSupplier lastMint =
                () -> new LastChange(snapshot, call.until()).latest(MintRow.ofPolicies(snapshot, policies));
        Dependence<AssetRow> onMints = Dependence.<AssetRow>onQuery(lastMint)
                .expectedBy(() -> MintRow.expectLast(snapshot, policies, call.until()));
        return call.state(AssetRow.of(snapshot, policies), onMints).render(rows -> {
            Map<AssetId, MintTally> tallies = MintTally.asOf(snapshot, rows, call.until());
            return rows.stream()
                    .map(row -> new Supply(row.asset().hex(), supplyOf(tallies.get(row.asset()))))
                    .toList();
        });
    }

    private static String supplyOf(@Nullable MintTally tally) {
        return tally == null ? "0" : tally.supply().toString();
    }

    private static AssetAnswer asset(Call call, TokenRegistry registry) {
        Snapshot snapshot = call.snapshot();
        Subjects subjects = new Subjects(call);
        AssetId asset = subjects.coveredAsset(call.argument());
        MintTally.expect(snapshot, asset, call.until());
        TokenSources.expectReference(snapshot, asset);
        AssetRow row = subjects.asset(asset);
        MintTally tally = MintTally.asOf(snapshot, row, call.until()).orElse(null);
        long firstSeen = row.key().position();
        Supplier<Hash> initialMint = TxPositions.namedHashLater(snapshot, firstSeen);
        OnchainMetadata metadata = OnchainMetadata.of(call, row);
        return new AssetAnswer(
                asset.hex(),
                asset.policy().hex(),
                asset.name().length == 0 ? null : asset.nameHex(),
                asset.fingerprint().toString(),
                supplyOf(tally),
                initialMint.get().hex(),
                tally == null ? 0 : Math.toIntExact(tally.count()),
                metadata,
                registry.find(asset).map(OffchainMetadata::of).orElse(null));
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
