package dev.kedge.api.http;

import dev.kedge.api.items.Json;
import dev.kedge.query.Problem;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;

/** Words the requests that Jetty refuses before any route sees them. */
final class MalformedRequests extends ErrorHandler {

    private final List<Mount> mounts;

    MalformedRequests(List<Mount> mounts) {
        this.mounts = mounts;
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback) {
        Problem problem = problem(response.getStatus());
        Route.Errors form = Mount.of(mounts, request.getHttpURI().getPath())
                .map(Mount::errors)
                .orElse(Route.Errors.PROBLEMS);
        Reply reply = form.reply().apply(problem);
        response.setStatus(reply.status());
        HttpServer.COMMON_HEADERS.forEach(response.getHeaders()::put);
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, form.contentType());
        if (problem.retryAfterSeconds() > 0) {
            response.getHeaders().put(HttpHeader.RETRY_AFTER, problem.retryAfterSeconds());
        }
        response.write(
                true,
                ByteBuffer.wrap(
                        Json.bytes(pathIsLost(request) ? ProblemView.of(problem).withFormForSdks() : reply.body())),
                callback);
        return true;
    }

    /** Jetty puts one of these in the place of a path that it cannot parse. */
    private static boolean pathIsLost(Request request) {
        return Arrays.asList("/badMessage", "/badURI")
                .contains(request.getHttpURI().getPath());
    }

    private static Problem problem(int status) {
        return switch (status) {
            case 414, 431 ->
                new Problem(
                        Problem.Code.TOO_LARGE,
                        "The URL and headers are over " + HttpServer.MAX_HEADER_BYTES
                                + " bytes. Send the query by POST to <list>/query.");
            case 500, 503 -> HttpServer.stopping();
            default ->
                new Problem(
                        Problem.Code.INVALID_REQUEST,
                        "The path or a header is malformed. Percent-encode what is not plain text.");
        };
    }
}
