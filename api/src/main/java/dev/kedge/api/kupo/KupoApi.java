package dev.kedge.api.kupo;

import dev.kedge.api.http.AnswerStreams;
import dev.kedge.api.http.Mount;
import dev.kedge.api.http.Route;
import dev.kedge.query.Problem;
import dev.kedge.store.pool.Snapshots;
import io.javalin.http.HandlerType;
import java.util.List;
import java.util.function.Function;

/** The routes under /kupo. Kupo's own description has their shapes. */
public final class KupoApi {
    /** Kupo takes /v1 before any path, and a base URL may end in a slash. */
    public static final Mount MOUNT = new Mount("/kupo", KupoAnswers.ERRORS, null, "/{1,2}(v1/)?");

    private final Snapshots snapshots;
    private final AnswerStreams streams;
    private final KupoHealth health;
    private final GivenTags tags = new GivenTags();

    public KupoApi(Snapshots snapshots, AnswerStreams streams, KupoHealth health) {
        this.snapshots = snapshots;
        this.streams = streams;
        this.health = health;
    }

    /** A route with an argument comes before its twin with none, so that an empty argument is refused and never means "all". */
    public List<Route> routes() {
        return List.of(
                get("/matches/<>", call -> Matches.answer(call, streams)),
                get("/matches", call -> Matches.answer(call, streams)),
                get("/patterns/<>", IndexedPatterns::answer),
                get("/patterns", IndexedPatterns::answer),
                get("/datums/<>", Preimages::datum),
                get("/scripts/<>", Preimages::script),
                get("/checkpoints/<>", Checkpoints::bySlot),
                get("/checkpoints", Checkpoints::sample),
                get("/metadata/<>", BlockMetadata::answer),
                Route.undescribed(MOUNT.path() + "/health", health::health).forEveryone(),
                Route.undescribed(MOUNT.path() + "/metrics", health::metrics),
                refusedChange(HandlerType.PUT, "/patterns/<>"),
                refusedChange(HandlerType.PUT, "/patterns"),
                refusedChange(HandlerType.DELETE, "/patterns/<>"),
                refusedChange(HandlerType.DELETE, "/patterns"),
                refusedChange(HandlerType.DELETE, "/matches/<>"),
                refusedChange(HandlerType.DELETE, "/matches"));
    }

    private Route get(String path, Function<KupoCall, Object> answer) {
        return new Route(
                HandlerType.GET,
                MOUNT.path() + path,
                null,
                (request, ticket) -> answer.apply(new KupoCall(request, ticket.withRulesOfNow(), snapshots, tags)));
    }

    private static Route refusedChange(HandlerType method, String path) {
        return new Route(method, MOUNT.path() + path, null, (request, ticket) -> {
            throw new Problem(
                    Problem.Code.FORBIDDEN,
                    "What Kedge indexes is fixed when its index starts, by --match or --match-file, and is everything without them. For other keys, start an empty index with those.");
        });
    }
}
