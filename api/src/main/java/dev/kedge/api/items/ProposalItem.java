package dev.kedge.api.items;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.store.ledger.ProposalRow;
import dev.kedge.store.read.PageBytes;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Doc("A proposal, and what has become of it. It has those of a proposal's optional fields that its type has.")
public record ProposalItem(
        String tx,
        BlockReference block,
        @JsonUnwrapped ProposalView proposal,
        @Doc("open, ratified, enacted, expired or dropped.") String status,
        long proposedEpoch,
        @Doc("The last epoch in which it can be voted on.") long expiresAfter,
        @Doc("At whose start it had the votes.") @Nullable Long ratifiedEpoch,

        @Doc("At whose start it took effect: the one after ratifiedEpoch.") @Nullable
        Long enactedEpoch,

        @Doc("At whose start it had run out of time.") @Nullable
        Long expiredEpoch,

        @Doc("At whose start it fell, because a rival was enacted or the proposal that it builds on fell or expired.")
        @Nullable
        Long droppedEpoch,

        TallyView tally) {

    /** Renders the rows, and stops early where they fill a page. */
    public static List<ProposalItem> of(Snapshot snapshot, List<ProposalRow> rows) {
        // Each account or member in it is spelt at twice its size.
        List<ProposalRow> first = PageBytes.first(
                rows, row -> 2L * row.tracked().proposal().cbor().length());
        return RowBlocks.withEach(snapshot, first, (row, block) -> of(snapshot, row, block));
    }

    private static ProposalItem of(Snapshot snapshot, ProposalRow row, BlockReference block) {
        TrackedProposal tracked = row.tracked();
        TrackedProposal.Status status = tracked.status();
        return new ProposalItem(
                row.id().tx().hex(),
                block,
                ProposalView.of(row.id(), tracked.proposal(), snapshot.scope()),
                status.toString(),
                tracked.proposedIn(),
                tracked.expiresAfter(),
                tracked.ratifiedIn(),
                status == TrackedProposal.Status.ENACTED ? tracked.removedIn() : null,
                tracked.expiredIn(),
                status == TrackedProposal.Status.DROPPED ? tracked.removedIn() : null,
                TallyView.of(row.tally()));
    }
}
