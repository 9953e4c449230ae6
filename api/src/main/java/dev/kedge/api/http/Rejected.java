package dev.kedge.api.http;

import dev.kedge.api.items.Doc;
import dev.kedge.cardano.rejection.Rejection;
import dev.kedge.query.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A transaction that the node would not take, with its reasons. */
public final class Rejected extends Problem {
    /** What a {@code rejected} answer adds. */
    public record Reasons(
            @Doc(
                    "With rejected: the ledger's names for the rules that are broken, such as BadInputsUTxO, as far as Kedge knows them.")
            List<String> rules,

            @Doc("With rejected: the node's whole reason, as CBOR in hex. Null if it hung up without one.") @Nullable
            String reason) {}

    private final transient Reasons reasons;

    /** The rejection is null if the node hung up without one. */
    public Rejected(String detail, @Nullable Rejection rejection) {
        super(Code.REJECTED, detail);
        reasons = rejection == null
                ? new Reasons(List.of(), null)
                : new Reasons(
                        rejection.failures().stream()
                                .map(Rejection.Failure::rule)
                                .toList(),
                        rejection.cbor().hex());
    }

    public Reasons reasons() {
        return reasons;
    }
}
