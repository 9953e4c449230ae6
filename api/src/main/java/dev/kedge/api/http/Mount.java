package dev.kedge.api.http;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/**
 * An API under a path of its own. Its key header and its form of errors hold there even for a request that reaches no route.
 *
 * @param keyHeader a header that may hold the bare API key; null if it has none
 * @param separator a regular expression for all that the API's clients put between this path and a route's own
 */
public record Mount(
        String path, Route.Errors errors, @Nullable String keyHeader, String separator) {
    static Optional<Mount> of(List<Mount> mounts, @Nullable String path) {
        String asked = path == null ? "" : path.toLowerCase(Locale.ROOT) + "/";
        return mounts.stream()
                .filter(mount -> asked.startsWith(mount.path + "/"))
                .findFirst();
    }

    /** The request as the router should see it, with a single slash for the separator. */
    Request normalised(Request request) {
        HttpURI uri = request.getHttpURI();
        String plain = path + uri.getPath().substring(path.length()).replaceFirst("(?i)^" + separator, "/");
        return plain.equals(uri.getPath())
                ? request
                : Request.serveAs(request, HttpURI.build(uri).path(plain).asImmutable());
    }
}
