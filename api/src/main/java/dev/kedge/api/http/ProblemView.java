package dev.kedge.api.http;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.Problem;
import dev.kedge.query.RolledBackException;
import io.javalin.http.HttpStatus;
import org.jspecify.annotations.Nullable;

@Doc("An error, as RFC 9457 describes it.")
public record ProblemView(
        String type,
        String title,
        int status,
        @Doc("Stable: switch on this.") String code,
        @Doc("The cause and the remedy.") String detail,
        @JsonUnwrapped @Nullable Recovery recovery,
        @JsonUnwrapped Rejected.@Nullable Reasons rejection,
        @JsonUnwrapped @Nullable ForSdks forSdks) {
    /** What a {@code rolled_back} answer adds. */
    public record Recovery(
            @Doc("With rolled_back: drop the rows whose slot is above this block's. If null, drop them all.") @Nullable
            BlockReference forkPoint,

            @Doc("With rolled_back: the cursor to go on with. Null if your own until or after is dead.") @Nullable
            String resumeCursor) {
        static Recovery of(RolledBackException rolledBack) {
            BlockRef fork = rolledBack.fork();
            return new Recovery(
                    fork == null ? null : BlockReference.of(fork, rolledBack.timeline()), rolledBack.resumeCursor());
        }
    }

    /** Added where a URL is too broken to tell which API it was meant for. Lucid takes an error without these for an answer. */
    public record ForSdks(
            @Doc("With `error` and `message`, Blockfrost's form of the same. Only where the URL could not be read.")
            int status_code,

            String error,
            String message) {}

    public static ProblemView of(Problem problem) {
        Problem.Code code = problem.code();
        return new ProblemView(
                "urn:kedge:problem:" + code,
                code.title(),
                code.status(),
                code.toString(),
                String.valueOf(problem.getMessage()),
                problem instanceof RolledBackException rolledBack ? Recovery.of(rolledBack) : null,
                problem instanceof Rejected rejected ? rejected.reasons() : null,
                null);
    }

    ProblemView withFormForSdks() {
        return new ProblemView(
                type,
                title,
                status,
                code,
                detail,
                recovery,
                rejection,
                new ForSdks(status, HttpStatus.forStatus(status).getMessage(), detail));
    }
}
