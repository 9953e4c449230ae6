package dev.kedge.api.kupo;

import dev.kedge.api.http.AnswerStreams;
import dev.kedge.api.http.Mount;
import dev.kedge.api.http.RequestMeters;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.http.Route;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.store.pool.Snapshots;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Finds the route of a request under /kupo. Kupo's own description has their shapes. */
public record KupoApi(Snapshots snapshots, AnswerStreams streams, KupoHealth health) {
    public static final Mount MOUNT = new Mount("/kupo", KupoAnswers.ERRORS, null);

    private static final List<HandlerType> CHANGES = List.of(HandlerType.PUT, HandlerType.DELETE);
    private static final String ARGUMENT = "/{}";
    private static final Set<String> TAKE_A_PATTERN = Set.of("matches", "patterns");

    /** A slash can be part of a pattern, so one route takes all that need a key. */
    public List<Route> routes() {
        List<Route> routes = new ArrayList<>();
        for (String path : List.of("/health", "/v1/health")) {
            routes.add(Route.undescribed(MOUNT.path() + path, health::health).forEveryone());
        }
        Map<String, Function<KupoCall, Object>> handlers = handlers();
        BiFunction<Context, Ticket, Object> answer = (request, ticket) -> answer(request, ticket, handlers);
        routes.add(new Route(HandlerType.GET, MOUNT.path() + "/*", null, answer));
        CHANGES.forEach(change -> routes.add(new Route(change, MOUNT.path() + "/*", null, answer)));
        return routes;
    }

    /** Those of the routes that need a key, with {@code {}} for an argument. */
    public List<String> paths() {
        return handlers().keySet().stream()
                .map(path -> MOUNT.path() + "/" + path)
                .toList();
    }

    private Object answer(Context request, Ticket ticket, Map<String, Function<KupoCall, Object>> handlers) {
        List<String> segments = segments(request);
        String resource = segments.get(0);
        String argument = segments.size() == 1 ? null : String.join("/", segments.subList(1, segments.size()));
        String path = resource + (argument == null ? "" : ARGUMENT);
        Function<KupoCall, Object> handler = handlers.get(path);
        if (handler == null || resource.contains("/") || (segments.size() > 2 && !TAKE_A_PATTERN.contains(resource))) {
            throw new Problem(Problem.Code.NOT_FOUND, "No such route");
        }
        RequestMeters.noteRoute(request, MOUNT.path() + "/" + path);
        if (CHANGES.contains(request.method())) {
            throw refusalToChange(resource, request.method());
        }
        return handler.apply(new KupoCall(request, ticket.withRulesOfNow(), argument, snapshots));
    }

    private Map<String, Function<KupoCall, Object>> handlers() {
        Function<KupoCall, Object> matches = call -> Matches.answer(call, streams);
        return Map.ofEntries(
                Map.entry("matches", matches),
                Map.entry("matches" + ARGUMENT, matches),
                Map.entry("patterns", IndexedPatterns::answer),
                Map.entry("patterns" + ARGUMENT, IndexedPatterns::answer),
                Map.entry("datums" + ARGUMENT, Preimages::datum),
                Map.entry("scripts" + ARGUMENT, Preimages::script),
                Map.entry("checkpoints", Checkpoints::sample),
                Map.entry("checkpoints" + ARGUMENT, Checkpoints::bySlot),
                Map.entry("metadata" + ARGUMENT, BlockMetadata::answer),
                Map.entry("health", call -> health.health(call.request())),
                Map.entry("metrics", call -> health.metrics(call.request())));
    }

    private static Problem refusalToChange(String resource, HandlerType method) {
        return resource.equals("patterns") || (resource.equals("matches") && method.equals(HandlerType.DELETE))
                ? new Problem(
                        Problem.Code.FORBIDDEN,
                        "What Kedge indexes is fixed when its index starts, by --match or --match-file, and is everything without them. For other keys, start an empty index with those.")
                : new Problem(Problem.Code.METHOD_NOT_ALLOWED, "No such method");
    }

    /** Kupo takes /v1 before any path, and a base URL may end in a slash. */
    private static List<String> segments(Context request) {
        String path = request.path().substring(MOUNT.path().length()).replaceFirst("^/{1,2}(v1/)?", "");
        return Arrays.stream(path.split("/", -1)).map(RequestText::decode).toList();
    }
}
