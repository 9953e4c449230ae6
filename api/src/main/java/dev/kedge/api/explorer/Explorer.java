package dev.kedge.api.explorer;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.http.Resource;
import dev.kedge.api.http.Route;
import dev.kedge.query.Problem;
import io.javalin.http.Context;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the explorer's page and its files from the jar. The page gets its data from the v1 API, like any client. */
public final class Explorer {
    private static final String FOLDER = "/dev/kedge/api/explorer/";
    private static final Pattern FILE = Pattern.compile("(?:views/)?[a-z0-9]+\\.(js|css|svg)");
    private static final Map<String, String> TYPES =
            Map.of("js", "text/javascript; charset=utf-8", "css", "text/css; charset=utf-8", "svg", "image/svg+xml");

    /** Names and metadata are written by strangers. Trusted Types make the browser refuse any string as HTML. */
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

    private Explorer() {}

    public static List<Route> routes() {
        return List.of(
                Route.undescribed("/", request -> send(request, "index.html", "text/html; charset=utf-8"))
                        .forEveryone(),
                Route.undescribed("/explorer/<file>", request -> {
                            Matcher file = FILE.matcher(request.pathParam("file"));
                            if (!file.matches()) {
                                throw notFound();
                            }
                            return send(request, file.group(), requireNonNull(TYPES.get(file.group(1))));
                        })
                        .forEveryone());
    }

    // Never from a cache, which after an upgrade could mix the modules of two versions.
    private static Resource send(Context request, String file, String type) {
        request.header("Content-Security-Policy", POLICY)
                .header("Cache-Control", "no-cache")
                .header("Referrer-Policy", "no-referrer");
        return Resource.find(type, FOLDER + file).orElseThrow(Explorer::notFound);
    }

    private static Problem notFound() {
        return new Problem(Problem.Code.NOT_FOUND, "The explorer has no such file. Reload its page at /.");
    }
}
