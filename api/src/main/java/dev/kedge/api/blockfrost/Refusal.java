package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.kedge.api.http.Refused;
import dev.kedge.api.http.Rejected;
import dev.kedge.api.http.Reply;
import dev.kedge.api.http.Route;
import dev.kedge.query.Problem;
import dev.kedge.query.coverage.Gap;
import io.javalin.http.HttpStatus;

/** An error in Blockfrost's form. SDKs go by its members and not by the status, so every error under its path has them. */
final class Refusal extends Refused {
    record Body(@JsonProperty("status_code") int statusCode, String error, String message) {}

    static final Route.Errors FORM =
            new Route.Errors("application/json", Body.class, Refusal::reply, "Blockfrost's error.");

    private Refusal(int status, String message) {
        super(reply(status, message));
    }

    static Refusal notFound(String what) {
        return new Refusal(404, "The requested component has not been found: the chain has no such " + what + ".");
    }

    /** Refuses to invent what Kedge cannot know. */
    static Refusal cannotKnow(String why) {
        return new Refusal(501, why);
    }

    static Refusal forkChangedEarlierPages() {
        return new Refusal(
                409,
                "A fork has changed the pages of this list that you already have, so this page would not join up with them. Start again at page 1.");
    }

    private static Reply reply(Problem problem) {
        return switch (problem.code()) {
            case NOT_FOUND, METHOD_NOT_ALLOWED ->
                reply(400, "Invalid path or method. Blockfrost's routes take GET, and a few POST.");
            case UNAUTHORIZED -> reply(401, problem.getMessage() + " Here the `project_id` header does as well.");
            case REJECTED -> reply(400, problem.getMessage() + inCbor(problem));
            case NOT_INDEXED ->
                reply(
                        problem instanceof Gap gap && gap.kind() == Gap.Kind.STARTS_MID_CHAIN ? 501 : 422,
                        String.valueOf(problem.getMessage()));
            case TOO_COSTLY ->
                reply(
                        problem.code().status(),
                        "This answer needs more time or memory than the server gives one request. /v1 has the same data in pages of bounded cost.");
            default ->
                reply(
                        problem.code().status(),
                        String.valueOf(problem.getMessage()).replace("; cursors stay good", ""));
        };
    }

    private static String inCbor(Problem problem) {
        return problem instanceof Rejected rejected && rejected.reasons().reason() != null
                ? " The node's reason in CBOR: " + rejected.reasons().reason()
                : "";
    }

    private static Reply reply(int status, String message) {
        return new Reply(status, new Body(status, HttpStatus.forStatus(status).getMessage(), message));
    }
}
