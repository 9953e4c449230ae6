package dev.kedge.api.http;

import dev.kedge.api.access.Gate;
import dev.kedge.api.access.Ticket;
import dev.kedge.cardano.KedgeException;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.AbstractConnector;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;

/** Serves routes over HTTP, with gzip, CORS for any origin, and every error as a problem. */
public final class HttpServer implements AutoCloseable {
    /** Room for a GET with 1,000 addresses. */
    public static final int MAX_HEADER_BYTES = 192 * 1024;

    private static final int STOP_MILLIS = 3_000;

    private static final int STOP_IDLE_MILLIS = 300;

    private final Javalin javalin;

    /** Paths outside /v1 that no route has are answered with {@code elsewhere}. */
    public HttpServer(String host, int port, List<Route> routes, Reply elsewhere, Gate gate, MeterRegistry meters) {
        RequestMeters requests = new RequestMeters(meters);
        javalin = Javalin.create(config -> {
            configure(config, routes, elsewhere, gate);
            config.requestLogger.http(requests::answered);
        });
        try {
            javalin.start(host, port);
        } catch (RuntimeException e) {
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new KedgeException(
                    "Cannot listen on " + host + ":" + port + " ("
                            + Objects.toString(cause.getMessage(), "no such host")
                            + "). Choose another --port or --host.",
                    e);
        }
    }

    public int port() {
        return javalin.port();
    }

    @Override
    public void close() {
        // Else each idle keep-alive connection holds the stop up for a second.
        for (Connector connector : javalin.jettyServer().server().getConnectors()) {
            ((AbstractConnector) connector).setShutdownIdleTimeout(STOP_IDLE_MILLIS);
        }
        javalin.stop();
    }

    private static void configure(JavalinConfig config, List<Route> routes, Reply elsewhere, Gate gate) {
        config.router.caseInsensitiveRoutes = true;
        config.startup.showJavalinBanner = false;
        config.startup.showOldJavalinVersionWarning = false;
        config.startup.startupWatcherEnabled = false;
        config.http.prefer405over404 = true;
        config.jetty.modifyHttpConfiguration(http -> {
            http.setRequestHeaderSize(MAX_HEADER_BYTES);
            http.setSendServerVersion(false);
        });
        config.jetty.modifyServer(server -> {
            server.setErrorHandler(new MalformedRequests());
            // Lets the answers under way go out.
            server.setStopTimeout(STOP_MILLIS);
        });
        config.routes.before(request -> request.header("Access-Control-Allow-Origin", "*")
                .header("Access-Control-Expose-Headers", "Retry-After")
                .header("X-Content-Type-Options", "nosniff"));
        config.routes.before(HttpServer::answerPreflight);
        config.routes.exception(
                Exception.class, (failure, request) -> Responses.fail(request, failure, Route.Errors.PROBLEMS));
        config.routes.exception(HttpResponseException.class, (unrouted, request) -> {
            if (request.path().startsWith("/v1")) {
                Responses.fail(request, unrouted, Route.Errors.PROBLEMS);
            } else {
                Responses.answer(request, elsewhere);
            }
        });
        for (Route route : routes) {
            config.routes.addHttpHandler(route.method(), route.path(), request -> serve(request, route, gate));
        }
    }

    private static void serve(Context request, Route route, Gate gate) {
        RequestMeters.noteRoute(request, route);
        try {
            Ticket ticket =
                    route.needsAdmission() ? gate.admit(request.header("Authorization"), request.ip()) : Ticket.NONE;
            Responses.answer(request, route.handler().apply(request, ticket));
        } catch (Problem problem) {
            Responses.fail(request, problem, route.errors());
        }
    }

    private static void answerPreflight(Context request) {
        if (request.req().getMethod().equals("OPTIONS")) {
            request.status(204)
                    .header("Access-Control-Allow-Methods", "GET,HEAD,PUT,PATCH,POST,DELETE")
                    .header(
                            "Access-Control-Allow-Headers",
                            Objects.toString(request.header("Access-Control-Request-Headers"), ""))
                    .header("Access-Control-Max-Age", "7200")
                    .header("Vary", "Access-Control-Request-Headers")
                    .skipRemainingHandlers();
        }
    }

    /** For requests that Jetty refuses before any route sees them. */
    private static final class MalformedRequests extends ErrorHandler {
        @Override
        public boolean handle(Request request, Response response, Callback callback) {
            int status = response.getStatus();
            Problem problem = status == 414 || status == 431
                    ? new Problem(
                            Problem.Code.TOO_LARGE,
                            "The URL and headers are over " + MAX_HEADER_BYTES
                                    + " bytes. Send the query by POST to <list>/query.")
                    : status == 500 || status == 503
                            ? new Problem(Problem.Code.UNAVAILABLE, "The server is stopping or overloaded. Try again.")
                            : new Problem(
                                    Problem.Code.INVALID_REQUEST,
                                    "The path or a header is malformed. Percent-encode what is not plain text.");
            response.setStatus(problem.code().status());
            response.getHeaders().put(HttpHeader.CONTENT_TYPE, Responses.PROBLEM_TYPE);
            response.write(true, ByteBuffer.wrap(Responses.json(problem.view())), callback);
            return true;
        }
    }
}
