package dev.kedge.api.http;

import dev.kedge.query.fairness.Shares;
import io.javalin.http.Context;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.util.Callback;

/** Sends the answer to a request that has waited. It is made on one of a few threads that all callers share, so none waits for the client. */
final class LateAnswer {
    private LateAnswer() {}

    static void send(Context request, CompletableFuture<?> later, Route.Errors form) {
        if (later.isDone()) {
            Responses.answer(request, later.join());
            return;
        }
        RequestMeters.noteWait(request);
        request.future(() -> later.thenCompose(result -> writeCounted(request, Responses.prepare(request, result)))
                .exceptionallyCompose(failure -> write(request, Responses.prepareFailure(request, failure, form))));
    }

    /** No thread bounds how many such answers wait for their clients, so even a small one counts. */
    private static CompletableFuture<Boolean> writeCounted(Context request, byte[] body) {
        Shares.Place room = UnsentResponse.roomFor(body, Reception.callerOf(request));
        return write(request, body).whenComplete((taken, failure) -> room.close());
    }

    /** The result tells whether the client took it. */
    private static CompletableFuture<Boolean> write(Context request, byte[] body) {
        CompletableFuture<Boolean> taken = new CompletableFuture<>();
        ServletContextRequest.getServletContextRequest(request.req())
                .getHttpOutput()
                .sendContent(
                        ByteBuffer.wrap(body),
                        Callback.from(() -> taken.complete(true), clientGone -> taken.complete(false)));
        return taken;
    }
}
