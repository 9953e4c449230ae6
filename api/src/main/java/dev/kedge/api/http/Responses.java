package dev.kedge.api.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.query.QueryException;
import dev.kedge.query.fairness.Caller;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiFunction;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.util.Callback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes results and failures as JSON. */
public final class Responses {
    static final String PROBLEM_TYPE = "application/problem+json";

    /** What a handler returns that has seen to the body itself. */
    static final Object SENT = new Object();

    private static final Logger LOG = LoggerFactory.getLogger(Responses.class);
    private static final ObjectMapper JSON = new ObjectMapper();

    private Responses() {}

    static void answer(Context request, Object result) {
        if (result != SENT) {
            setAnswer(request, result, UnsentResponse::countedIfLarge);
        }
    }

    /** A late answer is made on one of a few threads that all callers share, so none of those may wait for a client to read. */
    static void answerWhenDone(Context request, CompletableFuture<?> later, Route.Errors form) {
        if (later.isDone()) {
            answer(request, later.join());
            return;
        }
        RequestMeters.noteWait(request);
        request.future(() -> later.thenAccept(result -> setAnswer(request, result, UnsentResponse::counted))
                .whenComplete((set, failure) -> {
                    if (failure != null) {
                        fail(request, failure, form);
                    }
                })
                .handle((set, failure) -> requireNonNull(request.resultInputStream()))
                .thenCompose(body -> sendWithoutAThread(request, body)));
    }

    private static void setAnswer(Context request, Object result, BiFunction<byte[], Caller, InputStream> unsent) {
        if (result instanceof Reply reply) {
            setAnswer(request.status(reply.status()), reply.body(), unsent);
        } else if (result instanceof Resource resource) {
            request.contentType(resource.contentType()).result(Gzip.ifAccepted(request, resource.content()));
        } else {
            request.contentType("application/json; charset=utf-8")
                    .result(unsent.apply(Gzip.ifAccepted(request, json(result)), Reception.callerOf(request)));
        }
    }

    /** Jetty closes the body, whether the client took it or not. */
    private static CompletableFuture<Boolean> sendWithoutAThread(Context request, InputStream body) {
        CompletableFuture<Boolean> taken = new CompletableFuture<>();
        request.result(new byte[0]);
        ServletContextRequest.getServletContextRequest(request.req())
                .getHttpOutput()
                .sendContent(body, Callback.from(() -> taken.complete(true), clientGone -> taken.complete(false)));
        return taken;
    }

    static void fail(Context request, Throwable failure, Route.Errors form) {
        Problem problem = problem(request, failure);
        RequestMeters.noteProblem(request, problem);
        if (problem.retryAfterSeconds() > 0) {
            request.header("Retry-After", String.valueOf(problem.retryAfterSeconds()));
        }
        if (problem.code() == Problem.Code.UNAUTHORIZED) {
            request.header("WWW-Authenticate", "Bearer");
        }
        Reply reply = form.reply().apply(problem);
        // The answer that failed may have been compressed and tagged already.
        request.res().setHeader("Content-Encoding", null);
        request.res().setHeader("ETag", null);
        request.status(reply.status()).contentType(form.contentType()).result(json(reply.body()));
    }

    public static byte[] json(Object value) {
        try {
            return JSON.writeValueAsBytes(value);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Problem problem(Context request, Throwable failure) {
        if (failure instanceof Problem problem) {
            return problem;
        }
        if (failure instanceof QueryException refusal) {
            return Problem.of(refusal);
        }
        if (failure instanceof Caller.HungUp) {
            return new Problem(
                    Problem.Code.INVALID_REQUEST,
                    "The connection was closed for sending before the answer was ready, which cancels a request. Keep it open both ways.");
        }
        if (failure instanceof CompletionException && failure.getCause() != null) {
            return problem(request, failure.getCause());
        }
        if (failure instanceof HttpResponseException unrouted) {
            String route = request.req().getMethod() + " " + QueryException.quote(request.path());
            return unrouted.getStatus() == 405
                    ? new Problem(
                            Problem.Code.METHOD_NOT_ALLOWED,
                            "There is no " + route + ". Lists take GET, or POST at <list>/query.")
                    : new Problem(
                            Problem.Code.NOT_FOUND, "There is no route " + route + ". See /docs for those there are.");
        }
        LOG.error("A request failed", failure);
        return new Problem(
                Problem.Code.INTERNAL, "This is a fault in Kedge. The server's log has the cause; please report it.");
    }
}
