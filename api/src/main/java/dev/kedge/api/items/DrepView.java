package dev.kedge.api.items;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.store.ledger.DrepRow;
import dev.kedge.store.ledger.LedgerAt;
import org.jspecify.annotations.Nullable;

/** How a DRep or a predefined option stands. */
public record DrepView(
        @Doc("A CIP-129 id, or abstain or no_confidence.") String drep,

        @Doc("As CBOR in hex. Null for abstain and no_confidence.") @Nullable
        String credential,

        @Doc("active, inactive or retired. Only an active one counts in a tally.")
        String status,

        @Doc(
                "What its delegators had at the start of this epoch, with the deposits of their proposals. 0 once it has retired.")
        @Quantity
        String votingPower,

        @Doc("What it paid to register. 0 once it has retired.") @Quantity
        String deposit,

        @Nullable AnchorView anchor,

        @Doc(
                "The last epoch in which it is active, unless it votes or updates. Null if it has retired, and for abstain and no_confidence.")
        @Nullable
        Long expiresAfter) {

    static DrepView of(DrepRow row) {
        return new DrepView(
                CredentialSpelling.spell(row.id(), CredentialSpelling.Role.DREP),
                row.id().toString(),
                row.status().toString(),
                Long.toString(row.votingPower()),
                Long.toString(row.drep().deposit()),
                AnchorView.of(row.drep().anchor()),
                row.drep().registered() ? row.expiresAfter() : null);
    }

    /** One of the two options that need no registration and never expire. */
    public static DrepView predefined(LedgerAt ledger, DrepChoice option) {
        return new DrepView(
                requireNonNull(Spellings.drep(null, option.stance())),
                null,
                DrepRow.Status.ACTIVE.toString(),
                Long.toString(ledger.governance().votingPower(option)),
                "0",
                null,
                null);
    }
}
