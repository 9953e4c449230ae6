package dev.kedge.api.http;

import static java.util.Objects.requireNonNull;

import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.params.Arguments;
import dev.kedge.query.params.Param;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One operation of any of the APIs: what serves it and what describes it, so that the two cannot drift. Of two routes that match a
 * request, the earlier in the server's list answers it.
 *
 * @param path as Javalin writes it. Two more forms are for the APIs that another project describes: {@code {}} is a segment with no
 *     name, and a last {@code <>} is the rest of the path, which may be empty or hold slashes.
 * @param description null for a route that the OpenAPI description leaves out
 * @param handler returns the answer, a {@link CompletableFuture} of it, a {@link Reply} or a {@link Resource}
 */
public record Route(
        HandlerType method,
        String path,
        @Nullable Description description,
        BiFunction<Context, Ticket, Object> handler,
        boolean needsAdmission) {
    /** A route needs admission unless it says otherwise. */
    public Route(
            HandlerType method,
            String path,
            @Nullable Description description,
            BiFunction<Context, Ticket, Object> handler) {
        this(method, path, description, handler, true);
    }

    /**
     * What a route takes and gives.
     *
     * @param body the record that a POST takes instead of parameters, or {@code byte[]} for CBOR
     * @param status the status of a successful answer
     * @param answer the record or list that it returns, followed by its type argument if it has one
     */
    public record Description(
            String tag,
            String summary,
            List<Param<?>> parameters,
            @Nullable Class<?> body,
            int status,
            List<Class<?>> answer,
            Errors errors) {}

    /** The form of a route's errors. */
    public record Errors(String contentType, Class<?> type, Function<Problem, Reply> reply, String description) {
        public static final Errors PROBLEMS = new Errors(
                "application/problem+json",
                ProblemView.class,
                problem -> new Reply(problem.code().status(), ProblemView.of(problem)),
                Arrays.stream(Problem.Code.values())
                        .map(code -> code.status() + " `" + code + "`")
                        .collect(Collectors.joining(", ", "An error: ", ". A 429 or 503 has Retry-After.")));
    }

    public static Route get(
            String path,
            String tag,
            String summary,
            List<Param<?>> parameters,
            Class<?> answer,
            BiFunction<Arguments, Ticket, Object> handler) {
        return get(path, tag, summary, parameters, List.of(answer), handler);
    }

    /** The answer is a generic record, followed by its type argument. */
    public static Route get(
            String path,
            String tag,
            String summary,
            List<Param<?>> parameters,
            List<Class<?>> answer,
            BiFunction<Arguments, Ticket, Object> handler) {
        return new Route(
                HandlerType.GET,
                path,
                new Description(tag, summary, parameters, null, 200, answer, Errors.PROBLEMS),
                (request, ticket) -> handler.apply(RequestArguments.of(parameters, request), ticket));
    }

    public static Route undescribed(String path, Function<Context, Object> handler) {
        return new Route(HandlerType.GET, path, null, (request, ticket) -> handler.apply(request));
    }

    /** The values of the path's {@code {}} segments, in order. */
    public static List<String> unnamedArguments(Context request) {
        return List.copyOf(new TreeMap<>(request.pathParamMap()).values());
    }

    /** This route, and a twin at {@code path/query} that takes the same parameters as a JSON object. */
    public List<Route> andByPost() {
        Description get = requireNonNull(description);
        Description post =
                new Description(get.tag, get.summary + ", by POST", get.parameters, null, 200, get.answer, get.errors);
        return List.of(this, new Route(HandlerType.POST, path + "/query", post, handler));
    }

    /** This route with no key and no rate limit, which suits only a route that shows no chain data. */
    public Route forEveryone() {
        return new Route(method, path, description, handler, false);
    }

    /** The route's name in the metrics. */
    public String label() {
        return path.replace("<>", "{}");
    }

    /** The path for Javalin's router, which needs a name for each segment. */
    String pattern() {
        AtomicInteger count = new AtomicInteger();
        return Pattern.compile("\\{}")
                .matcher(path.replace("<>", "*"))
                .replaceAll(unnamed -> "{" + count.getAndIncrement() + "}");
    }

    Errors errors() {
        return description == null ? Errors.PROBLEMS : description.errors();
    }
}
