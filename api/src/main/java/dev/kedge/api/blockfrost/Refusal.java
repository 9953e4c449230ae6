package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.kedge.api.http.ProblemView;
import dev.kedge.api.http.Refused;
import dev.kedge.api.http.RejectionView;
import dev.kedge.api.http.Reply;
import dev.kedge.api.http.Route;
import dev.kedge.query.Problem;
import io.javalin.http.HttpStatus;
import org.jspecify.annotations.Nullable;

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

    static Refusal startsMidChain() {
        return cannotKnow(
                "This index starts mid-chain, so this answer could be incomplete. Index from genesis, or use /v1, whose answers say what they lack.");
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
            case REJECTED ->
                reply(
                        400,
                        problem.getMessage() + bytesOf(ProblemView.of(problem).rejection()));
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

    private static String bytesOf(@Nullable RejectionView rejection) {
        return rejection == null || rejection.reason() == null
                ? ""
                : " The node's reason in CBOR: " + rejection.reason();
    }

    private static Reply reply(int status, String message) {
        return new Reply(status, new Body(status, HttpStatus.forStatus(status).getMessage(), message));
    }
}
