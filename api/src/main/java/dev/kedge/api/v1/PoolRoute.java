package dev.kedge.api.v1;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.PoolItem;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.PoolRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;

/** One pool. */
final class PoolRoute {
    private static final Param<Credential> POOL = Filters.pool("pool", "The pool.");

    @Doc("A pool, as of a block.")
    record PoolDetail(@JsonUnwrapped PoolItem item, BlockReference until) {}

    private PoolRoute() {}

    static Route of(SingleRoutes route) {
        return route.get(
                "/v1/pools/{pool}",
                "A pool, with its terms, stake and blocks",
                List.of(POOL, PagingParams.UNTIL, PagingParams.CONFIRMATIONS),
                PoolDetail.class,
                PoolRoute::pool);
    }

    private static PoolDetail pool(Snapshot snapshot, Query query) {
        Credential id = query.get(POOL).orElseThrow();
        LedgerAt ledger = SingleRoutes.ledger(snapshot, query);
        List<PoolRow> found = new VisibleRows(snapshot).among(PoolRow.find(ledger, List.of(id)));
        if (found.isEmpty()) {
            throw SingleRoutes.notFound("pool " + CredentialSpelling.spell(id, CredentialSpelling.Role.POOL), snapshot);
        }
        return new PoolDetail(PoolItem.of(snapshot, found).get(0), BlockReference.of(snapshot, ledger.until()));
    }
}
