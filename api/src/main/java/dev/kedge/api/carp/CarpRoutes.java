package dev.kedge.api.carp;

import dev.kedge.api.http.Reply;
import dev.kedge.api.http.Route;
import dev.kedge.cardano.address.Credential;
import dev.kedge.query.Problem;
import dev.kedge.query.coverage.Gap;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import io.javalin.http.HandlerType;
import java.util.List;
import java.util.function.BiFunction;

/** Carp's HTTP API, as adapters over the sources and anchors that v1 uses. */
public record CarpRoutes(Snapshots snapshots, Credential projectedNftScript) {
    private static final String TAG = "Carp";
    private static final Route.Errors ERRORS = new Route.Errors(
            "application/json",
            CarpError.CarpErrorBody.class,
            CarpRoutes::inCarpsForm,
            "Carp's status, code and reason; or 401, 410, 413, 422, 429, 501 or 503 with a message.");

    /** Carp's answer to a path or a method that it does not know. */
    public static Reply notFound() {
        return CarpError.message(404, "Not Found");
    }

    public List<Route> all() {
        return List.of(
                route(
                        "/block/latest",
                        "The tip, or a block behind it",
                        LatestBlock.LatestBlockRequest.class,
                        LatestBlock::answer,
                        LatestBlock.LatestBlockAnswer.class),
                route(
                        "/transaction/history",
                        "The transactions of some addresses",
                        TransactionHistory.HistoryRequest.class,
                        TransactionHistory::answer,
                        TransactionHistory.HistoryAnswer.class),
                route(
                        "/transaction/output",
                        "Outputs, spent or not",
                        TransactionOutput.OutputRequest.class,
                        TransactionOutput::answer,
                        TransactionOutput.OutputAnswer.class),
                route(
                        "/address/used",
                        "Which of some addresses first appear in a window",
                        UsedAddresses.UsedRequest.class,
                        UsedAddresses::answer,
                        UsedAddresses.UsedAnswer.class),
                route(
                        "/credential/address",
                        "The addresses of some credentials",
                        CredentialAddresses.AddressesRequest.class,
                        CredentialAddresses::answer,
                        CredentialAddresses.AddressesAnswer.class),
                route(
                        "/metadata/nft",
                        "CIP-25 metadata",
                        NftMetadata.NftRequest.class,
                        NftMetadata::answer,
                        NftMetadata.NftAnswer.class),
                route(
                        "/asset/utxos",
                        "The outputs that moved some assets",
                        AssetUtxos.AssetUtxosRequest.class,
                        AssetUtxos::answer,
                        List.class,
                        AssetUtxos.AssetMoves.class),
                route(
                        "/asset/mint-burn-history",
                        "Mints and burns",
                        MintBurnHistory.MintBurnRequest.class,
                        MintBurnHistory::answer,
                        List.class,
                        MintBurnHistory.MintBurn.class),
                route(
                        "/delegation/address",
                        "An address's pool at a slot",
                        Delegations.DelegationRequest.class,
                        Delegations::pool,
                        Delegations.PoolAnswer.class),
                route(
                        "/delegation/drep/address",
                        "An address's DRep at a slot",
                        Delegations.DelegationRequest.class,
                        Delegations::drep,
                        Delegations.DrepAnswer.class),
                route(
                        "/delegation/pool",
                        "Who joined and left some pools",
                        Delegations.PoolsRequest.class,
                        Delegations::ofPools,
                        List.class,
                        Delegations.PoolChanges.class),
                route(
                        "/governance/credential/votes",
                        "A voter's votes, newest first",
                        Votes.VotesRequest.class,
                        Votes::newestFirst,
                        List.class,
                        Votes.VotesCast.class),
                route(
                        "/governance/credential/votesByGovId",
                        "A voter's votes on some actions",
                        Votes.ActionVotesRequest.class,
                        Votes::onActions,
                        List.class,
                        Votes.ActionVote.class),
                route(
                        "/dex/mean-price",
                        "What some exchanges' pools held",
                        DexPrices.DexRequest.class,
                        DexPrices::meanPrices,
                        DexPrices.MeanPriceAnswer.class),
                route(
                        "/dex/swap",
                        "Trades on some exchanges",
                        DexPrices.DexRequest.class,
                        DexPrices::swaps,
                        DexPrices.SwapAnswer.class),
                route(
                        "/dex/swap-price",
                        "The same as /dex/swap, at the path of Carp's server",
                        DexPrices.DexRequest.class,
                        DexPrices::swaps,
                        DexPrices.SwapAnswer.class),
                route(
                        "/dex/last-price",
                        "The newest price of some pairs on each exchange",
                        DexPrices.LastPriceRequest.class,
                        DexPrices::lastPrices,
                        DexPrices.LastPriceAnswer.class),
                route(
                        "/projected-nft/range",
                        "Assets that were locked, unlocked and claimed",
                        ProjectedNfts.ProjectedNftRequest.class,
                        new ProjectedNfts(projectedNftScript)::answer,
                        List.class,
                        ProjectedNfts.ProjectedNftSteps.class));
    }

    private <T> Route route(
            String path, String summary, Class<T> body, BiFunction<Snapshot, T, Object> adapter, Class<?>... answer) {
        return new Route(
                HandlerType.POST,
                path,
                new Route.Description(TAG, summary, List.of(), body, 200, List.of(answer), ERRORS),
                (request, ticket) -> {
                    T parsed = CarpBody.read(request, body);
                    return snapshots.read(ticket, snapshot -> {
                        if (body != LatestBlock.LatestBlockRequest.class) {
                            snapshot.coverage().requireWholePast();
                        }
                        return adapter.apply(snapshot, parsed);
                    });
                });
    }

    private static Reply inCarpsForm(Problem problem) {
        if (problem instanceof Gap gap && gap.kind() == Gap.Kind.STARTS_MID_CHAIN) {
            return CarpError.message(
                    501,
                    "This index starts mid-chain, and Carp's answers cannot say what they lack. Index from genesis, or use /v1.");
        }
        String detail = String.valueOf(problem.getMessage());
        return problem.code().status() == 400
                ? CarpError.data("", detail).reply()
                : CarpError.message(problem.code().status(), detail);
    }
}
