package dev.kedge.api.kupo;

import dev.kedge.api.http.RequestText;
import dev.kedge.api.http.Resource;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.access.Ticket;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import io.javalin.http.Context;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * One request.
 *
 * @param argument the rest of the path after the route's name; null if there is none
 */
record KupoCall(Context request, Ticket ticket, @Nullable String argument, Snapshots snapshots) {
    private static final int NOT_MODIFIED = 304;

    /** Kupo passes over the parameters that it does not know. */
    Parameters parameters() {
        return new Parameters(RequestText.form(Objects.toString(request.queryString(), "")));
    }

    String requiredArgument() {
        return Objects.requireNonNullElse(argument, "");
    }

    long slotArgument() {
        return Parameters.slot(requiredArgument())
                .orElseThrow(() -> KupoAnswers.malformed("slot", requiredArgument(), "a whole number from 0"));
    }

    /** Answers as of the tip, and names that. A caller who has named it already gets a 304. */
    Object asOfTip(BiFunction<Snapshot, BlockRef, Object> answer) {
        return snapshots.read(ticket, snapshot -> {
            BlockRef tip = snapshot.tipAtArrival();
            Object result = isKnown(tip) ? notModified() : answer.apply(snapshot, tip);
            KupoAnswers.nameTip(request, tip);
            return result;
        });
    }

    private boolean isKnown(BlockRef tip) {
        return Objects.toString(request.header("If-None-Match"), "")
                .contains(tip.hash().hex());
    }

    private Resource notModified() {
        request.status(NOT_MODIFIED);
        return new Resource(KupoAnswers.JSON_TYPE, new byte[0]);
    }
}
