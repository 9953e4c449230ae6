package dev.kedge.api.v1;

import dev.kedge.api.http.Route;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.params.Arguments;
import dev.kedge.query.params.Query;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The routes that answer with one thing. */
public final class SingleRoutes {
    static final String TAG = "Single things";

    private SingleRoutes() {}

    public static List<Route> all(Snapshots snapshots) {
        return Stream.concat(
                        Stream.of(
                                BlockRoute.latest(snapshots),
                                BlockRoute.of(snapshots),
                                TransactionRoute.of(snapshots),
                                AssetRoute.of(snapshots),
                                OutputRoute.of(snapshots),
                                DatumRoute.of(snapshots),
                                ScriptRoute.of(snapshots),
                                HandleRoute.of(snapshots)),
                        BalanceRoute.of(snapshots).stream())
                .toList();
    }

    static BiFunction<Arguments, Ticket, Object> reading(
            Snapshots snapshots, BiFunction<Snapshot, Query, Object> answer) {
        return (arguments, ticket) -> snapshots.read(
                ticket, snapshot -> answer.apply(snapshot, arguments.on(snapshot.network(), snapshot::accepts)));
    }

    static Problem notFound(String what, Snapshot snapshot) {
        return new Problem(
                Problem.Code.NOT_FOUND,
                "This index of " + snapshot.network().name() + " has no " + what + ". It may be new, rolled back"
                        + (snapshot.origin().partial() ? ", older than the index" : "")
                        + " or of another network; /v1/tip shows what the index covers.");
    }
}
