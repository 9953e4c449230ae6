package dev.kedge.api.blockfrost;

import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.List;

/** The routes of Blockfrost's that Kedge does not serve, each with the reason. */
record Unserved(RouteFactory route) {
    /** The paths are a regular expression, in which * stands for a segment. */
    private record Kind(boolean posted, String paths, String why) {}

    private static final String GOVERNANCE = "governance/";
    private static final String OFF_CHAIN = "it is a service of Blockfrost's own, and not the chain's data.";
    private static final List<Kind> KINDS = List.of(
            new Kind(false, "mempool(/*|/addresses/*)?", "it keeps no mempool."),
            new Kind(false, "pools/*/votes", "/v1/votes has each pool's votes."),
            new Kind(
                    false,
                    GOVERNANCE + "(committee|dreps|proposals)(/*){0,3}",
                    "/v1/votes and /v1/certificates have what was cast and registered, and /v1/transactions/{hash} the proposals."),
            new Kind(
                    false,
                    "utils/addresses/xpub/*/*/*",
                    "it derives no addresses. Do that in your SDK, so that your key stays with you."),
            new Kind(false, "metrics(/endpoints)?|nutlink(/*){1,3}|ipfs(/*){1,3}", OFF_CHAIN),
            new Kind(true, "ipfs(/*){1,3}", OFF_CHAIN));

    /** Answers a request that no other route has matched. */
    Object refuse(Context request, Ticket ticket) {
        String path = request.path()
                .substring(BlockfrostApi.MOUNT.path().length() + 1)
                .replaceFirst("(?<=[^/])/$", "");
        for (Kind kind : KINDS) {
            if (kind.posted == request.method().equals(HandlerType.POST)
                    && path.matches("(?i)" + kind.paths.replace("*", "[^/]+"))) {
                if (path.startsWith(GOVERNANCE)) {
                    GovernanceRequests.check(route, request, ticket, path.substring(GOVERNANCE.length()));
                }
                throw Refusal.cannotKnow("Kedge does not serve this route of Blockfrost's: " + kind.why);
            }
        }
        throw Problem.invalid(
                "Invalid path. Blockfrost's API has no " + request.method() + " " + Problem.quote("/" + path) + ".");
    }
}
