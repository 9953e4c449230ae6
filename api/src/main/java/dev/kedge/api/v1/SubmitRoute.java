package dev.kedge.api.v1;

import dev.kedge.api.http.Reply;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.Doc;
import dev.kedge.api.node.Submissions;
import io.javalin.http.HandlerType;
import java.util.List;

/** Takes a transaction for the node. */
final class SubmitRoute {
    private static final int ACCEPTED = 202;

    @Doc(
            "The transaction is pending, and /v1/pending/{hash} tells what becomes of it. Without a node's socket, no Plutus script of it has been run.")
    record Submitted(String hash) {}

    private SubmitRoute() {}

    static Route of(Submissions submissions) {
        return new Route(
                HandlerType.POST,
                "/v1/transactions",
                new Route.Description(
                        NodeRoutes.TAG,
                        "Submit a signed transaction",
                        List.of(),
                        byte[].class,
                        ACCEPTED,
                        List.of(Submitted.class),
                        Route.Errors.PROBLEMS),
                (request, ticket) -> new Reply(
                        ACCEPTED,
                        new Submitted(submissions.submit(request, ticket).hex())));
    }
}
