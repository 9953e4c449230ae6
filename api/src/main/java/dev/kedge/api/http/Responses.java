package dev.kedge.api.http;

import dev.kedge.api.items.Json;
import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Caller;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes results and failures as JSON. */
final class Responses {

    /** A handler returns this when it has written the body itself. */
    static final Object SENT = new Object();

    private static final Logger LOG = LoggerFactory.getLogger(Responses.class);

    private Responses() {}

    static void answer(Context request, Object result) {
        if (result == SENT) {
            return;
        }
        byte[] body = prepare(request, result);
        if (!(result instanceof Resource)) {
            request.result(UnsentResponse.of(body, Reception.callerOf(request)));
        } else if (body.length > 0 && request.header("If-None-Match") != null) {
            sendWhateverItsTag(request, body);
        } else {
            request.result(new ByteArrayInputStream(body));
        }
    }

    /** Javalin turns any result into a 304 if the caller has named its tag, and Kupo's tag can stay while the answer changes. */
    private static void sendWhateverItsTag(Context request, byte[] body) {
        try {
            request.outputStream().write(body);
        } catch (IOException clientGone) {
            LOG.debug("An answer was not taken: {}", clientGone.getMessage());
        }
    }

    static void fail(Context request, Throwable failure, Route.Errors form) {
        request.result(prepareFailure(request, failure, form));
    }

    /** Sets the status and the headers, and gives the body. */
    static byte[] prepare(Context request, Object result) {
        if (result instanceof Reply reply) {
            return prepare(request.status(reply.status()), reply.body());
        }
        if (result instanceof Resource resource) {
            request.contentType(resource.contentType());
            return resource.content();
        }
        request.contentType("application/json; charset=utf-8");
        return EntityTags.unlessKnown(request, result instanceof EncodedJson json ? json.bytes() : Json.bytes(result));
    }

    static byte[] prepareFailure(Context request, Throwable failure, Route.Errors form) {
        Problem problem = problem(request, failure);
        RequestMeters.noteProblem(request, problem);
        if (problem.retryAfterSeconds() > 0) {
            request.header("Retry-After", String.valueOf(problem.retryAfterSeconds()));
        }
        if (problem.code() == Problem.Code.UNAUTHORIZED) {
            request.header("WWW-Authenticate", "Bearer");
        }
        Optional<byte[]> forAStream = EventSources.comeBackLater(request, problem);
        if (forAStream.isPresent()) {
            return forAStream.get();
        }
        Reply reply = form.reply().apply(problem);
        // The answer that failed may have been tagged already.

        request.res().setHeader("ETag", null);
        request.status(reply.status()).contentType(form.contentType());
        return Json.bytes(reply.body());
    }

    private static Problem problem(Context request, Throwable failure) {
        if (failure instanceof Problem problem) {
            return problem;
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
            String route = request.req().getMethod() + " " + Problem.quote(request.path());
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
