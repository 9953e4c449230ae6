package dev.kedge.api.blockfrost;

import dev.kedge.api.http.Route;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.Spellings;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.ledger.PoolRow;
import dev.kedge.store.ledger.StakeRow;
import java.util.List;

/** The stake snapshots, by epoch, by pool and by account. */
final class StakeRoutes {
    record OfEpoch(String stakeAddress, String poolId, String amount) {}

    record OfPool(String stakeAddress, String amount) {}

    record OfAccount(long activeEpoch, String amount, String poolId) {}

    private StakeRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                route.list("/epochs/{}/stakes", StakeRoutes::ofEpoch),
                route.list("/epochs/{}/stakes/{}", StakeRoutes::ofPool),
                route.list("/accounts/{}/history", StakeRoutes::ofAccount));
    }

    /** Where no row can be hidden, a page's number tells its first rank, so it passes none of the rows before it. */
    private static Listing.Page ofEpoch(Call call) {
        Range ranks = ranksOf(call);
        if (ListVisibility.STAKES.canHide(call.snapshot())) {
            return ofEpoch(call, ranks);
        }
        int first = (call.paging().page() - 1) * call.paging().count();
        return ofEpoch(
                call.asFirstPage(), ranks.notBefore(new RowKey(ranks.from().position(), first)));
    }

    private static Listing.Page ofEpoch(Call call, Range ranks) {
        return call.events(StakeRow.all(call.ledger()))
                .within(ranks)
                .ordered(Direction.ASCENDING)
                .renderEach(row -> new OfEpoch(
                        address(call, row), PoolRoutes.id(call, row.pool()), Long.toString(row.lovelace())));
    }

    private static Listing.Page ofPool(Call call) {
        Range ranks = ranksOf(call);
        PoolRow pool = new Subjects(call).pool(call.arguments().get(1));
        return call.events(StakeRow.ofPools(call.ledger(), List.of(pool.pool())))
                .within(ranks)
                .ordered(Direction.ASCENDING)
                .renderEach(row -> new OfPool(address(call, row), Long.toString(row.lovelace())));
    }

    private static Listing.Page ofAccount(Call call) {
        return new Subjects(call)
                .ledgerAccount()
                .map(account -> call.events(StakeRow.ofAccounts(call.ledger(), List.of(account)))
                        .renderEach(row -> new OfAccount(
                                row.epoch(), Long.toString(row.lovelace()), PoolRoutes.id(call, row.pool()))))
                .orElseGet(call::emptyList);
    }

    /** An epoch with no stake has an empty range. */
    private static Range ranksOf(Call call) {
        long epoch = EpochRoutes.subject(call);
        return StakeRow.rangeOf(call.ledger(), epoch).orElse(Range.ofSlots(1, 0));
    }

    private static String address(Call call, StakeRow row) {
        return Spellings.stakeAddress(call.snapshot(), row.account());
    }
}
