package dev.kedge.api.v1;

import dev.kedge.api.http.Route;
import dev.kedge.api.items.TokenRegistry;
import dev.kedge.query.Problem;
import dev.kedge.query.anchor.Anchors;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The routes that answer with one thing. */
public record SingleRoutes(Snapshots snapshots) {
    static final String TAG = "Single things";

    public List<Route> all(TokenRegistry registry) {
        return Stream.concat(
                        Stream.of(
                                BlockRoute.latest(this),
                                BlockRoute.of(this),
                                TransactionRoute.of(this),
                                AssetRoute.of(this, registry),
                                OutputRoute.of(this),
                                DatumRoute.of(this),
                                ScriptRoute.of(this),
                                HandleRoute.of(this),
                                EpochRoute.latest(this),
                                EpochRoute.of(this),
                                PoolRoute.of(this),
                                DrepRoute.of(this),
                                ProposalRoute.of(this),
                                CommitteeRoute.of(this)),
                        Stream.concat(BalanceRoute.of(this).stream(), PendingRoutes.of(this)))
                .toList();
    }

    /** A route that is answered in one snapshot. */
    <T> Route get(
            String path,
            String summary,
            List<Param<?>> parameters,
            Class<T> type,
            BiFunction<Snapshot, Query, T> answer) {
        return Route.get(
                path,
                TAG,
                summary,
                parameters,
                type,
                (arguments, ticket) -> snapshots.read(
                        ticket,
                        snapshot -> answer.apply(snapshot, arguments.on(snapshot.network(), snapshot::accepts))));
    }

    /** The ledger as of the block that the request names. */
    static LedgerAt ledger(Snapshot snapshot, Query query) {
        return LedgerAt.of(snapshot, new Anchors(snapshot).asOf(query));
    }

    static Problem notFound(String what, Snapshot snapshot) {
        return new Problem(
                Problem.Code.NOT_FOUND,
                "This index of " + snapshot.network().name() + " has no " + what + ". It may be new, rolled back"
                        + (snapshot.coverage().hasWholePast() ? "" : ", older than the index")
                        + " or of another network; /v1/tip shows what the index covers.");
    }
}
