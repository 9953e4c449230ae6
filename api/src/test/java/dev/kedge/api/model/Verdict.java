package dev.kedge.api.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.kedge.api.support.Http;
import java.util.List;

/**
 * An answer that the guarantee allows.
 *
 * @param block a page's {@code until}, or a refusal's {@code forkPoint}, which may be null
 */
record Verdict(Case why, Outcome outcome, ModelBlock block) {
    enum Outcome {
        PAGE(200, ""),
        RESUME(409, "rolled_back"),
        RESTART(409, "rolled_back"),
        GIVE_UP(409, "rolled_back"),
        BEHIND(503, "behind"),
        UNKNOWN_ANCHOR(409, "unknown_anchor");

        private final int status;
        private final String code;

        Outcome(int status, String code) {
            this.status = status;
            this.code = code;
        }
    }

    /** What a caller keeps after {@link Outcome#RESUME}. */
    List<Row> surviving(List<Row> rows) {
        return rows.stream().filter(row -> row.block().slot <= block.slot).toList();
    }

    boolean fits(Http.Answer answer) {
        if (answer.status() != outcome.status || !answer.code().equals(outcome.code)) {
            return false;
        }
        JsonNode body = answer.body();
        JsonNode reference = block == null ? NullNode.getInstance() : Items.reference(block);
        return switch (outcome) {
            case PAGE -> reference.equals(body.get("until"));
            case RESUME, RESTART ->
                reference.equals(body.get("forkPoint"))
                        && body.path("resumeCursor").isTextual();
            case GIVE_UP ->
                reference.equals(body.get("forkPoint"))
                        && body.path("resumeCursor").isNull();
            case BEHIND -> answer.raw().headers().firstValue("Retry-After").isPresent();
            case UNKNOWN_ANCHOR -> true;
        };
    }
}
