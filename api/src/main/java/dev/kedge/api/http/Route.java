package dev.kedge.api.http;

import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.params.Arguments;
import dev.kedge.query.params.Param;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One operation of the API: what serves it and what describes it, so that the two cannot drift.
 *
 * @param description null for what is not part of the API, such as a page's files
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
     * @param status of its answer
     * @param answer the record or list that it returns, followed by its type argument if it has one
     */
    public record Description(
            String tag,
            String summary,
            List<Param<?>> parameters,
            @Nullable Class<?> body,
            int status,
            List<Class<?>> answer,
            Errors errors) {
        public Description(
                String tag,
                String summary,
                List<Param<?>> parameters,
                @Nullable Class<?> body,
                List<Class<?>> answer,
                Errors errors) {
            this(tag, summary, parameters, body, 200, answer, errors);
        }
    }

    /** The form of a route's errors. */
    public record Errors(String contentType, Class<?> type, Function<Problem, Reply> reply, String description) {
        public static final Errors PROBLEMS = new Errors(
                Responses.PROBLEM_TYPE,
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
        return of(
                HandlerType.GET,
                path,
                new Description(tag, summary, parameters, null, List.of(answer), Errors.PROBLEMS),
                handler);
    }

    /** The same parameters in the query string at {@code path}, or as a JSON object at {@code path/query}. */
    public static List<Route> byGetAndPost(
            String path,
            String tag,
            String summary,
            List<Param<?>> parameters,
            List<Class<?>> answer,
            BiFunction<Arguments, Ticket, Object> handler) {
        return List.of(
                of(
                        HandlerType.GET,
                        path,
                        new Description(tag, summary, parameters, null, answer, Errors.PROBLEMS),
                        handler),
                of(
                        HandlerType.POST,
                        path + "/query",
                        new Description(tag, summary + ", by POST", parameters, null, answer, Errors.PROBLEMS),
                        handler));
    }

    public static Route undescribed(String path, Function<Context, Object> handler) {
        return new Route(HandlerType.GET, path, null, (request, ticket) -> handler.apply(request));
    }

    /** The same with no key and no rate limit, for what holds no chain data. */
    public Route forEveryone() {
        return new Route(method, path, description, handler, false);
    }

    Errors errors() {
        return description == null ? Errors.PROBLEMS : description.errors();
    }

    private static Route of(
            HandlerType method, String path, Description description, BiFunction<Arguments, Ticket, Object> handler) {
        return new Route(
                method,
                path,
                description,
                (request, ticket) -> handler.apply(
                        RequestArguments.of(description.parameters(), RequestText.parameters(request)), ticket));
    }
}
