package dev.kedge.api.items;

import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.tx.Vote;
import dev.kedge.store.governance.VoteRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

@Doc("A vote on a governance action.")
public record VoteView(
        String tx,
        BlockReference block,

        @Doc("A pool's id, or by CIP-129 a DRep's or a committee member's hot credential.")
        String voter,

        @Doc("committee, drep or pool.") String role,
        @Doc("The voter's credential, as CBOR in hex.") String credential,
        @Doc("The proposing transaction, # and an index.") String action,
        @Doc("The same by CIP-129: gov_action1…") String actionId,
        @Doc("no, yes or abstain.") String choice,
        @Nullable AnchorView anchor) {

    public static List<VoteView> of(Snapshot snapshot, List<VoteRow> rows) {
        return TxLocation.withEach(snapshot, rows, (row, place) -> of(place, row.vote()));
    }

    public static VoteView of(TxLocation place, Vote vote) {
        return new VoteView(
                place.tx(),
                place.block(),
                CredentialSpelling.spell(vote.voter(), vote.role()),
                vote.role() == CredentialSpelling.Role.COMMITTEE_HOT
                        ? "committee"
                        : vote.role().name().toLowerCase(Locale.ROOT),
                vote.voter().toString(),
                vote.proposal().toString(),
                vote.proposal().bech32(),
                vote.choice() == 0 ? "no" : vote.choice() == 1 ? "yes" : "abstain",
                AnchorView.of(vote.anchor()));
    }
}
