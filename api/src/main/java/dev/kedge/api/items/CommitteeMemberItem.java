package dev.kedge.api.items;

import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.ledger.model.HotKey;
import dev.kedge.store.ledger.CommitteeMemberRow;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Doc("A member of the constitutional committee.")
public record CommitteeMemberItem(
        @Doc("Its cold credential, by CIP-129.") String cold,

        @Doc("The credential that votes for it. Null until it authorizes one, and once it has resigned.") @Nullable
        String hot,

        @Doc(
                "active; unauthorized, with no hot credential yet; resigned; or expired. Only an active one counts in a tally.")
        String status,

        @Doc("The last epoch of its term.") long expiresAfter,
        @Doc("Of its resignation.") @Nullable AnchorView anchor) {

    public static List<CommitteeMemberItem> of(List<CommitteeMemberRow> rows) {
        return rows.stream().map(CommitteeMemberItem::of).toList();
    }

    private static CommitteeMemberItem of(CommitteeMemberRow row) {
        HotKey key = row.hotKey();
        return new CommitteeMemberItem(
                CredentialSpelling.spell(row.cold(), CredentialSpelling.Role.COMMITTEE_COLD),
                Spellings.of(row.hot(), CredentialSpelling.Role.COMMITTEE_HOT),
                row.status().toString(),
                row.expiresAfter(),
                key == null ? null : AnchorView.of(key.anchor()));
    }
}
