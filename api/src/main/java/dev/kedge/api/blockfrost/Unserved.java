package dev.kedge.api.blockfrost;

import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.List;

/** The routes of Blockfrost's that Kedge does not serve, each with the reason. */
final class Unserved {
    /** The paths are a regular expression, in which * stands for a segment. */
    private record Kind(boolean posted, String paths, String why) {}

    private static final String NODE =
            "it does not ask its node for the network's supply and stake, or for its mempool.";
    private static final String HISTORY = "it needs past rewards or stake, which no transaction tells.";
    private static final String OFF_CHAIN = "it is a service of Blockfrost's own, and not the chain's data.";
    private static final List<Kind> KINDS = List.of(
            new Kind(false, "network|mempool(/*|/addresses/*)?", NODE),
            new Kind(false, "accounts/*/(rewards|history)|epochs/*/stakes(/*)?", HISTORY),
            new Kind(
                    false,
                    "epochs/*/blocks/*|pools(/*(/(history|metadata|relays|delegators|blocks|updates|votes))?)?",
                    "it keeps no register of pools. /v1/certificates has each pool's certificates, and /v1/blocks each block's producer."),
            new Kind(
                    false,
                    "governance/(committee|dreps|proposals)(/*){0,3}",
                    "it does not follow the state of governance. /v1/votes and /v1/certificates have what was cast and registered, and /v1/transactions/{hash} the proposals."),
            new Kind(
                    false,
                    "utils/addresses/xpub/*/*/*",
                    "it derives no addresses. Do that in your SDK, so that your key stays with you."),
            new Kind(false, "metrics(/endpoints)?|nutlink(/*){1,3}|ipfs(/*){1,3}", OFF_CHAIN),
            new Kind(true, "ipfs(/*){1,3}", OFF_CHAIN));

    private Unserved() {}

    /** Answers a request that no other route has matched. */
    static Object refuse(Context request, Ticket ticket) {
        String path = request.path()
                .substring(BlockfrostApi.MOUNT.path().length() + 1)
                .replaceFirst("(?<=[^/])/$", "");
        for (Kind kind : KINDS) {
            if (kind.posted == request.method().equals(HandlerType.POST)
                    && path.matches("(?i)" + kind.paths.replace("*", "[^/]+"))) {
                throw Refusal.cannotKnow("Kedge does not serve this route of Blockfrost's: " + kind.why);
            }
        }
        throw Problem.invalid(
                "Invalid path. Blockfrost's API has no " + request.method() + " " + Problem.quote("/" + path) + ".");
    }
}
