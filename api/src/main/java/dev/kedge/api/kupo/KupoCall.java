package dev.kedge.api.kupo;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.http.RequestText;
import dev.kedge.api.http.Resource;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.access.Viewer;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One request. */
record KupoCall(Context request, Ticket ticket, Snapshots snapshots, GivenTags tags) {

    /** The rest of the path after /kupo and the route's name; null if there is none. */
    @Nullable
    String pattern() {
        String[] parts = request.path().split("/", 4);
        return parts.length < 4 ? null : RequestText.decode(parts[3]);
    }

    /** Reads an argument that is no pattern, and so holds no slash. */
    <T> T argument(String what, String expected, Function<String, Optional<T>> reader) {
        String text = requireNonNull(pattern());
        if (text.contains("/")) {
            throw new Problem(Problem.Code.NOT_FOUND, "No such route");
        }
        return reader.apply(text).orElseThrow(() -> RequestText.malformed(what, text, expected));
    }

    long slotArgument() {
        return argument("slot", "a whole number from 0", SlotBound::slot);
    }

    /** Answers as of the tip, and names that. A caller who has named it already gets a 304, unless it may now see other rows. */
    Object asOfTip(BiFunction<Snapshot, BlockRef, Object> answer) {
        record Answer(BlockRef tip, @Nullable Object body) {}
        Viewer viewer = ticket.viewer();
        Answer found = snapshots.read(ticket, snapshot -> {
            BlockRef tip = snapshot.tipAtArrival();
            return new Answer(tip, isKnown(tip) && tags.holds(tip, viewer) ? null : answer.apply(snapshot, tip));
        });
        tags.note(found.tip, viewer);
        KupoAnswers.nameTip(request, found.tip);
        return found.body == null ? notModified() : found.body;
    }

    private boolean isKnown(BlockRef tip) {
        return Objects.toString(request.header("If-None-Match"), "")
                .contains(tip.hash().hex());
    }

    private Resource notModified() {
        request.status(HttpStatus.NOT_MODIFIED);
        return new Resource(KupoAnswers.JSON_TYPE, new byte[0]);
    }
}
