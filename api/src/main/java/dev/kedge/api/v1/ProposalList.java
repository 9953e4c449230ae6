package dev.kedge.api.v1;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.ProposalItem;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.ProposalRow;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Proposals in chain order. */
final class ProposalList extends LedgerList<ProposalItem> {
    private static final Param<String> TYPES =
            Filters.choices("type", "Only those of this type.", GovernanceAction.TYPES.toArray());

    private static final Param<String> STATUSES =
            Filters.choices("status", "Only those with this status.", TrackedProposal.Status.values());

    ProposalList() {
        super(
                "proposals",
                "Proposals of governance actions, with their status and tally",
                ProposalItem.class,
                List.of(Filters.ACTIONS, TYPES, STATUSES),
                List.of("chain"));
    }

    @Override
    public boolean isState(Query query) {
        return true;
    }

    @Override
    FilteredList<?, ProposalItem> open(Query query, LedgerAt ledger) {
        Set<Object> types = Filters.chosen(query, TYPES, GovernanceAction.TYPES.toArray());
        Set<TrackedProposal.Status> statuses = Filters.chosen(query, STATUSES, TrackedProposal.Status.values());
        RowSource<ProposalRow> source = query.has(Filters.ACTIONS)
                ? ProposalRow.of(ledger, query.all(Filters.ACTIONS))
                : ProposalRow.all(ledger);
        return new FilteredList<ProposalRow, ProposalItem>(
                source.filter(row -> types.contains(row.tracked().action().type())
                        && statuses.contains(row.tracked().status())),
                query.has(TYPES) || query.has(STATUSES),
                ListVisibility.PROPOSALS.in(ledger.snapshot()),
                Map.of(),
                rows -> ProposalItem.of(ledger.snapshot(), rows));
    }
}
