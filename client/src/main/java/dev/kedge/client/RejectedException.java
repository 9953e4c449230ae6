package dev.kedge.client;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The node refused a transaction. The message says why. */
public final class RejectedException extends KedgeApiException {
    private final transient List<String> rules;
    private final @Nullable String reason;

    RejectedException(String detail, List<String> rules, @Nullable String reason) {
        super(400, "rejected", detail, null);
        this.rules = rules;
        this.reason = reason;
    }

    /** The ledger's names for the rules that it breaks, such as {@code BadInputsUTxO}, as far as the server knows them. */
    public List<String> rules() {
        return rules;
    }

    /** The node's whole reason, as CBOR in hex; null if it hung up without one. */
    public @Nullable String reason() {
        return reason;
    }
}
