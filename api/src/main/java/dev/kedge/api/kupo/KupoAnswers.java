package dev.kedge.api.kupo;

import dev.kedge.api.http.Reply;
import dev.kedge.api.http.Resource;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.Json;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.Problem;
import io.javalin.http.Context;
import org.jspecify.annotations.Nullable;

/** Kupo's forms of an answer and of an error. */
final class KupoAnswers {
    static final String JSON_TYPE = "application/json;charset=utf-8";
    static final Route.Errors ERRORS = new Route.Errors(JSON_TYPE, Hint.class, KupoAnswers::error, "Kupo's error.");

    record Hint(String hint) {}

    private KupoAnswers() {}

    static Resource json(@Nullable Object answer) {
        return new Resource(JSON_TYPE, Json.inSnakeCase(answer));
    }

    /** Genesis is no checkpoint to Kupo, which gives slot 0 and no hash while it has none. */
    static void nameTip(Context request, BlockRef tip) {
        request.header("X-Most-Recent-Checkpoint", String.valueOf(Math.max(0, tip.slot())))
                .header("Vary", "Accept, Accept-Encoding");
        if (tip.slot() != Point.GENESIS_SLOT) {
            request.header("ETag", tip.hash().hex());
        }
    }

    private static Reply error(Problem problem) {
        return switch (problem.code()) {
            case NOT_FOUND ->
                new Reply(
                        404,
                        new Hint(
                                "Kupo's API has no such route. It has /matches, /datums/{hash}, /scripts/{hash}, /checkpoints, /metadata/{slot}, /patterns, /health and /metrics."));
            case METHOD_NOT_ALLOWED -> new Reply(406, new Hint("This route does not take this method. Use GET."));
            default ->
                new Reply(
                        problem.code().status(),
                        new Hint(String.valueOf(problem.getMessage()).replace("; cursors stay good", "")));
        };
    }
}
