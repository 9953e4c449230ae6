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

    private static final String OFF_CHAIN = "it is a service of Blockfrost's own, and not the chain's data.";
    private static final List<Kind> KINDS = List.of(
            new Kind(
                    false,
                    "nutlink(/*){1,3}",
                    "it has no index of oracles. /metadata/txs/labels/1967 and /1968 have what they posted."),
            new Kind(false, "metrics(/endpoints)?|ipfs(/*){1,3}", OFF_CHAIN),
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
