package dev.kedge.api.v1;

import dev.kedge.api.http.Route;
import dev.kedge.api.node.ParameterSource;
import dev.kedge.query.Problem;
import dev.kedge.query.anchor.Anchors;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Optional;

/** The protocol parameters, now, in an epoch or as of a block. */
final class ParametersRoute {
    private static final Param<Long> EPOCH =
            Param.number("epoch", "An earlier epoch, from Shelley on.", 0, Integer.MAX_VALUE);

    private ParametersRoute() {}

    static Route of(ParameterSource source, Snapshots snapshots) {
        return Route.get(
                "/v1/parameters",
                NodeRoutes.TAG,
                "The protocol parameters",
                List.of(EPOCH, PagingParams.UNTIL, PagingParams.CONFIRMATIONS),
                ParametersView.class,
                (arguments, ticket) -> ParametersView.of(snapshots
                        .readUnfinished(
                                ticket.caller(),
                                snapshot -> wantedEpoch(snapshot, arguments.on(snapshot.network(), snapshot::accepts)))
                        .map(epoch -> source.of(ticket.caller(), epoch).orElseThrow(() -> noneIn(epoch)))
                        .orElseGet(() -> source.current(ticket.caller()))));
    }

    /** Empty for the present one. */
    private static Optional<Long> wantedEpoch(Snapshot snapshot, Query query) {
        query.rejectBoth(EPOCH, PagingParams.UNTIL);
        query.rejectBoth(EPOCH, PagingParams.CONFIRMATIONS);
        if (query.get(PagingParams.UNTIL).isEmpty()
                && query.get(PagingParams.CONFIRMATIONS).isEmpty()) {
            return query.get(EPOCH);
        }
        return Optional.of(snapshot.network()
                .timeline()
                .epochOf(new Anchors(snapshot).asOf(query).slot()));
    }

    private static Problem noneIn(long epoch) {
        return new Problem(
                Problem.Code.NOT_FOUND,
                "The index has not reached epoch " + epoch
                        + ", or it is one of Byron, which has no such parameters. Leave `epoch` out for the present one.");
    }
}
