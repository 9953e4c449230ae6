package dev.kedge.api.http;

import dev.kedge.api.items.Doc;
import dev.kedge.cardano.rejection.Rejection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@code rejected} answer adds. */
public record RejectionView(
        @Doc(
                "With rejected: the ledger's names for the rules that are broken, such as BadInputsUTxO, as far as Kedge knows them.")
        List<String> rules,

        @Doc("With rejected: the node's whole reason, as CBOR in hex. Null if it hung up without one.") @Nullable
        String reason) {
    public static RejectionView of(Rejection rejection) {
        return new RejectionView(
                rejection.failures().stream().map(Rejection.Failure::rule).toList(),
                rejection.cbor().hex());
    }
}
