package dev.kedge.api.items;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.store.ledger.DrepRow;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Doc("A DRep that is registered or once was.")
public record DrepItem(
        @Doc("Its id by CIP-129.") String drep,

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
        Long expiresAfter,

        @Doc("Null for abstain and no_confidence.") @Nullable
        FirstRegistration firstSeen) {

    public static List<DrepItem> of(Snapshot snapshot, List<DrepRow> rows) {
        return FirstRegistration.withEach(
                snapshot,
                rows,
                (row, firstSeen) -> new DrepItem(
                        CredentialSpelling.spell(row.id(), CredentialSpelling.Role.DREP),
                        row.id().toString(),
                        row.status().toString(),
                        Long.toString(row.votingPower()),
                        Long.toString(row.drep().deposit()),
                        AnchorView.of(row.drep().anchor()),
                        row.drep().registered() ? row.expiresAfter() : null,
                        firstSeen));
    }

    /** One of the two options that need no registration and never expire. */
    public static DrepItem predefined(LedgerAt ledger, DrepChoice option) {
        return new DrepItem(
                requireNonNull(Spellings.drep(null, option.stance())),
                null,
                DrepRow.Status.ACTIVE.toString(),
                Long.toString(ledger.governance().votingPower(option)),
                "0",
                null,
                null,
                null);
    }
}
