package dev.kedge.api.http;

import dev.kedge.cardano.KedgeException;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.fairness.Caller;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.compression.gzip.GzipCompression;
import org.eclipse.jetty.compression.server.CompressionConfig;
import org.eclipse.jetty.compression.server.CompressionHandler;
import org.eclipse.jetty.server.AbstractConnector;
import org.eclipse.jetty.server.Connector;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves routes over HTTP, with gzip, CORS for any origin, and every error as a problem. */
public final class HttpServer {
    /** Room for a GET with 1,000 addresses. */
    public static final int MAX_HEADER_BYTES = 192 * 1024;

    /** No answer under this path is shared with the pages of other origins. */
    public static final String OWN_ORIGIN_ALONE = "/demo/";

    /** Every answer has these, also one that Jetty makes before it has read the request's origin. */
    static final Map<String, String> COMMON_HEADERS = Map.of(
            "Access-Control-Allow-Origin", "*",
            "Access-Control-Expose-Headers",
                    "Retry-After, Kedge-Block, Kedge-Block-Height, ETag, X-Most-Recent-Checkpoint, X-Block-Header-Hash",
            "X-Content-Type-Options", "nosniff",
            "Vary", "Accept-Encoding");

    private static final Logger LOG = LoggerFactory.getLogger(HttpServer.class);

    /** Container runtimes kill a process ten seconds after asking it to stop. */
    private static final Duration TO_FINISH = Duration.ofSeconds(8);

    /** A smaller answer fits one packet as it is. */
    private static final int SMALLEST_GZIPPED_BYTES = 1_500;

    private static final Duration TO_SEND_REFUSALS = Duration.ofSeconds(1);

    /** A client that neither sends nor reads for this long is cut off. A test that holds connections open raises it. */
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(Long.getLong("kedge.test.silenceSeconds", 30));

    private final Admission admission;
    private final List<Mount> mounts;
    private final HangUps hangUps = new HangUps();
    private final Javalin javalin;
    private volatile boolean stopping;

    /** Paths outside /v1 and the mounts that no route has are answered with {@code elsewhere}. */
    public HttpServer(
            List<Route> routes, List<Mount> mounts, Reply elsewhere, Admission admission, MeterRegistry meters) {
        this.admission = admission;
        this.mounts = mounts;
        RequestMeters requests = new RequestMeters(meters);
        javalin = Javalin.create(config -> {
            configure(config);
            route(config, routes, elsewhere);
            config.requestLogger.http(requests::answered);
        });
    }

    /** Tries the address without keeping it. */
    public static void checkCanListen(String host, int port) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(host, port));
        } catch (IOException e) {
            throw cannotListen(host, port, e);
        }
    }

    public void listen(String host, int port) {
        try {
            javalin.start(host, port);
        } catch (RuntimeException e) {
            hangUps.close();
            throw cannotListen(host, port, e);
        }
        for (Connector connector : javalin.jettyServer().server().getConnectors()) {
            ((AbstractConnector) connector).setIdleTimeout(LONGEST_SILENCE.toMillis());
        }
    }

    public int port() {
        return javalin.port();
    }

    /** Gives the requests under way some seconds, and then makes them fail by {@code abortRequests}, so that each gets an answer. */
    public void stop(Runnable abortRequests) {
        stopping = true;
        SilentConnections silent =
                SilentConnections.startEnding(javalin.jettyServer().server());
        CompletableFuture<Void> abort = CompletableFuture.runAsync(
                abortRequests, CompletableFuture.delayedExecutor(TO_FINISH.toMillis(), TimeUnit.MILLISECONDS));
        try (silent;
                hangUps) {
            javalin.stop();
        } catch (RuntimeException e) {
            LOG.warn("Stopped before every client had taken its answer");
        } finally {
            abort.cancel(false);
        }
    }

    static Problem stopping() {
        return new Problem(Problem.Code.UNAVAILABLE, "The server is stopping or overloaded. Try again.");
    }

    private static KedgeException cannotListen(String host, int port, Exception failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return new KedgeException(
                "Cannot listen on " + host + ":" + port + " (" + Objects.toString(cause.getMessage(), "no such host")
                        + "). Choose another --port or --host.",
                failure);
    }

    private void configure(JavalinConfig config) {
        config.router.caseInsensitiveRoutes = true;
        config.startup.showJavalinBanner = false;
        config.startup.showOldJavalinVersionWarning = false;
        config.startup.startupWatcherEnabled = false;
        config.http.prefer405over404 = true;
        config.http.compressionStrategy = CompressionStrategy.NONE;
        config.jetty.modifyHttpConfiguration(http -> {
            http.setRequestHeaderSize(MAX_HEADER_BYTES);
            http.setSendServerVersion(false);
        });
        config.jetty.modifyServer(server -> {
            server.insertHandler(gzip());
            server.insertHandler(new Reception(admission, mounts, hangUps));
            server.setErrorHandler(new MalformedRequests(mounts));
            server.setStopTimeout(TO_FINISH.plus(TO_SEND_REFUSALS).toMillis());
        });
    }

    /** Javalin's own compression reads no weights, such as {@code gzip;q=1.0}, and never sees a {@link LateAnswer}. */
    private static CompressionHandler gzip() {
        GzipCompression gzip = new GzipCompression() {
            /** Kupo's clients read the tag as a block's hash, so it gets no suffix. */
            @Override
            public String etag(String tag) {
                return tag;
            }
        };
        gzip.setMinCompressSize(SMALLEST_GZIPPED_BYTES);
        CompressionHandler handler = new CompressionHandler();
        handler.putCompression(gzip);
        handler.putConfiguration(
                "/",
                CompressionConfig.builder().decompressExcludeEncoding("gzip").build());
        return handler;
    }

    private void route(JavalinConfig config, List<Route> routes, Reply elsewhere) {
        config.routes.before(request -> COMMON_HEADERS.forEach(request::header));
        config.routes.before(OWN_ORIGIN_ALONE + "*", request -> request.removeHeader("Access-Control-Allow-Origin"));
        config.routes.before(HttpServer::answerPreflight);
        // The router would fail with a 500 on a malformed escape that Jetty has let through.
        config.routes.before(request -> RequestText.decode(request.path()));
        config.routes.exception(Exception.class, this::answerFailure);
        config.routes.exception(HttpResponseException.class, (unrouted, request) -> {
            if (request.path().startsWith("/v1")
                    || Mount.of(mounts, request.path()).isPresent()) {
                Responses.fail(request, unrouted, errorsAt(request, Route.Errors.PROBLEMS));
            } else {
                Responses.answer(request, elsewhere);
            }
        });
        for (Route route : routes) {
            config.routes.addHttpHandler(route.method(), route.pattern(), request -> serve(request, route));
            if (route.method().equals(HandlerType.GET)) {
                // Left alone, Javalin answers HEAD with 200 and runs nothing. Jetty drops the body.
                config.routes.addHttpHandler(HandlerType.HEAD, route.pattern(), request -> serve(request, route));
            }
        }
    }

    private void serve(Context request, Route route) {
        RequestMeters.noteRoute(request, route.label());
        Caller caller = Reception.callerOf(request);
        Route.Errors errors = errorsAt(request, route.errors());
        try {
            Reception.requireTurn(request);
            Ticket ticket = route.needsAdmission()
                    ? new Ticket(caller, admission.admit(Reception.senderOf(request)))
                    : Ticket.withoutRows(caller);
            Object result = route.handler().apply(request, ticket);
            if (result instanceof CompletableFuture<?> later) {
                LateAnswer.send(request, later, errors);
            } else {
                Responses.answer(request, result);
            }
        } catch (Refused refused) {
            Responses.answer(request, refused.reply());
        } catch (Problem problem) {
            // The stop cuts off a body that is still arriving, which is not the caller's fault.
            boolean cutOff = stopping && problem.code() == Problem.Code.INVALID_BODY;
            Responses.fail(request, cutOff ? stopping() : problem, errors);
        }
    }

    /** It must not throw, as it would on a request that Jetty has already ended: Javalin would call it again for ever. */
    private void answerFailure(Exception failure, Context request) {
        try {
            Responses.fail(request, failure, errorsAt(request, Route.Errors.PROBLEMS));
        } catch (RuntimeException unanswerable) {
            LOG.warn("A request could not be answered", unanswerable);
            request.skipRemainingHandlers();
        }
    }

    private Route.Errors errorsAt(Context request, Route.Errors otherwise) {
        return Mount.of(mounts, request.path()).map(Mount::errors).orElse(otherwise);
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
}
