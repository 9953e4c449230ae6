package dev.kedge.api.http;

import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.List;
import java.util.function.Function;

/**
 * One operation of the API: what serves it and what describes it, so that the two cannot drift.
 *
 * @param answer the JSON record that it returns, followed by that record's type arguments
 * @param handler returns that record, a {@link CompletableFuture} of it, or a {@link Resource}
 */
public record Route(
        HandlerType method,
        String path,
        String tag,
        String summary,
        List<Param<?>> parameters,
        List<Class<?>> answer,
        Function<Context, Object> handler) {

    public static Route get(
            String path,
            String tag,
            String summary,
            List<Param<?>> parameters,
            Class<?> answer,
            Function<Arguments, Object> handler) {
        return of(HandlerType.GET, path, tag, summary, parameters, List.of(answer), handler);
    }

    /** The same parameters in the query string at {@code path}, or as a JSON object at {@code path/query}. */
    public static List<Route> byGetAndPost(
            String path,
            String tag,
            String summary,
            List<Param<?>> parameters,
            List<Class<?>> answer,
            Function<Arguments, Object> handler) {
        return List.of(
                of(HandlerType.GET, path, tag, summary, parameters, answer, handler),
                of(HandlerType.POST, path + "/query", tag, summary + ", by POST", parameters, answer, handler));
    }

    private static Route of(
            HandlerType method,
            String path,
            String tag,
            String summary,
            List<Param<?>> parameters,
            List<Class<?>> answer,
            Function<Arguments, Object> handler) {
        return new Route(
                method,
                path,
                tag,
                summary,
                parameters,
                answer,
                request -> handler.apply(Arguments.of(parameters, RequestText.parameters(request))));
    }
}
