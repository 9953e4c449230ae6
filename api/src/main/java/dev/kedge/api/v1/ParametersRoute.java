package dev.kedge.api.v1;

import dev.kedge.api.http.Route;
import dev.kedge.api.node.ParameterSource;
import dev.kedge.query.Problem;
import dev.kedge.query.params.Param;
import dev.kedge.store.pool.Snapshots;
import java.util.List;

/** The protocol parameters, now or in an epoch that the writer saw. */
final class ParametersRoute {
    private static final Param<Long> EPOCH = Param.number(
            "epoch", "An earlier epoch, during which the writer followed a node's socket.", 0, Integer.MAX_VALUE);

    private ParametersRoute() {}

    static Route of(ParameterSource source, Snapshots snapshots) {
        return Route.get(
                "/v1/parameters",
                NodeRoutes.TAG,
                "The protocol parameters",
                List.of(EPOCH),
                ParametersView.class,
                (arguments, ticket) -> ParametersView.of(snapshots
                        .readUnfinished(
                                ticket.caller(),
                                snapshot -> arguments
                                        .on(snapshot.network(), snapshot::accepts)
                                        .get(EPOCH))
                        .map(epoch -> source.of(ticket.caller(), epoch).orElseThrow(() -> notReached(epoch)))
                        .orElseGet(() -> source.current(ticket.caller()))));
    }

    private static Problem notReached(long epoch) {
        return new Problem(
                Problem.Code.NOT_FOUND,
                "The index has not reached epoch " + epoch + ". Leave `epoch` out for the present one.");
    }
}
