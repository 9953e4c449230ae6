package dev.kedge.api.v1;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.EpochItem;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.query.Problem;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.store.ledger.EpochRow;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.read.Snapshot;
import java.util.List;

/** One epoch. */
final class EpochRoute {
    private static final Param<Long> EPOCH = Filters.epoch("The epoch's number.");

    @Doc("An epoch, as of a block.")
    record EpochDetail(@JsonUnwrapped EpochItem item, BlockReference until) {}

    private EpochRoute() {}

    static Route of(SingleRoutes route) {
        return route.get(
                "/v1/epochs/{epoch}",
                "An epoch, with its totals, pots and nonce",
                List.of(EPOCH, PagingParams.UNTIL, PagingParams.CONFIRMATIONS),
                EpochDetail.class,
                (snapshot, query) -> epoch(
                        SingleRoutes.ledger(snapshot, query), query.get(EPOCH).orElseThrow()));
    }

    static Route latest(SingleRoutes route) {
        return route.get(
                "/v1/epochs/latest",
                "The epoch of the tip, or of an earlier block",
                List.of(PagingParams.UNTIL, PagingParams.CONFIRMATIONS),
                EpochDetail.class,
                (snapshot, query) -> {
                    LedgerAt ledger = SingleRoutes.ledger(snapshot, query);
                    return epoch(ledger, ledger.epoch());
                });
    }

    private static EpochDetail epoch(LedgerAt ledger, long epoch) {
        Snapshot snapshot = ledger.snapshot();
        List<EpochRow> found = new VisibleRows(snapshot)
                .among(EpochRow.find(ledger, epoch).stream().toList());
        if (found.isEmpty()) {
            throw notFound(ledger, epoch);
        }
        return new EpochDetail(EpochItem.of(snapshot, found).get(0), BlockReference.of(snapshot, ledger.until()));
    }

    private static Problem notFound(LedgerAt ledger, long epoch) {
        long first = ledger.snapshot().network().timeline().shelleyEpoch();
        return epoch < first
                ? new Problem(
                        Problem.Code.NOT_FOUND,
                        "Epoch " + epoch + " is Byron's, and the ledger starts with epoch " + first
                                + ". For its blocks, ask for /v1/blocks?epoch=" + epoch + ".")
                : SingleRoutes.notFound("epoch " + epoch, ledger.snapshot());
    }
}
