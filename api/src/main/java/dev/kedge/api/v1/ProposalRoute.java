package dev.kedge.api.v1;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.ProposalItem;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Query;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.ProposalRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;

/** One proposal. */
final class ProposalRoute {

    @Doc("A proposal, as of a block.")
    record ProposalDetail(@JsonUnwrapped ProposalItem item, BlockReference until) {}

    private ProposalRoute() {}

    static Route of(SingleRoutes route) {
        return route.get(
                "/v1/proposals/{action}",
                "A proposal, with its status and tally",
                List.of(Filters.ACTION, PagingParams.UNTIL, PagingParams.CONFIRMATIONS),
                ProposalDetail.class,
                ProposalRoute::proposal);
    }

    private static ProposalDetail proposal(Snapshot snapshot, Query query) {
        ActionId id = query.get(Filters.ACTION).orElseThrow();
        LedgerAt ledger = SingleRoutes.ledger(snapshot, query);
        List<ProposalRow> found = new VisibleRows(snapshot).among(ProposalRow.find(ledger, List.of(id)));
        if (found.isEmpty()) {
            throw SingleRoutes.notFound("proposal " + id, snapshot);
        }
        return new ProposalDetail(ProposalItem.of(snapshot, found).get(0), BlockReference.of(snapshot, ledger.until()));
    }
}
