package dev.kedge.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.query.Problem;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.Locale;
import java.util.Optional;

/** What the server must know of a browser's EventSource. */
public final class EventSources {
    static final String CONTENT_TYPE = "text/event-stream";

    private EventSources() {}

    public static boolean isAskedFor(Context request) {
        return request.method().equals(HandlerType.GET)
                && String.valueOf(request.header("Accept"))
                        .toLowerCase(Locale.ROOT)
                        .contains(CONTENT_TYPE);
    }

    public static Optional<String> lastIdOf(Context request) {
        return Optional.ofNullable(request.header("Last-Event-ID")).filter(id -> !id.isBlank());
    }

    /** It gives up for good at any status but 200. So a reconnect that comes at a bad time gets an empty stream that says when to come back. */
    static Optional<byte[]> comeBackLater(Context request, Problem problem) {
        if (problem.retryAfterSeconds() == 0
                || !isAskedFor(request)
                || lastIdOf(request).isEmpty()) {
            return Optional.empty();
        }
        request.status(200).contentType(CONTENT_TYPE).header("Cache-Control", "no-store");
        // A blank line would end an event with no id, at which a client may forget its own.
        return Optional.of(
                ("retry: " + 1_000 * problem.retryAfterSeconds() + "\n: " + problem.code() + "\n").getBytes(UTF_8));
    }
}
