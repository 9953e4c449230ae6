package dev.kedge.api.v1;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.PoolItem;
import dev.kedge.api.items.PoolStatus;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.PoolRow;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Pools in the order of their first registrations. */
final class PoolList extends LedgerList<PoolItem> {
    private static final Param<String> STATUSES =
            Filters.choices("status", "Only those with this status.", PoolStatus.values());

    PoolList() {
        super(
                "pools",
                "Stake pools, with their terms, stake and blocks",
                PoolItem.class,
                List.of(Filters.POOLS, STATUSES),
                List.of("firstSeen", "activeStake"));
    }

    @Override
    public boolean isState(Query query) {
        return true;
    }

    @Override
    FilteredList<?, PoolItem> open(Query query, LedgerAt ledger) {
        Set<PoolStatus> statuses = Filters.chosen(query, STATUSES, PoolStatus.values());
        Predicate<PoolRow> wanted = row -> statuses.contains(PoolStatus.of(row.pool()));
        RowSource<PoolRow> source =
                query.has(Filters.POOLS) ? PoolRow.of(ledger, query.all(Filters.POOLS)) : PoolRow.all(ledger);
        return new FilteredList<PoolRow, PoolItem>(
                        source.filter(wanted),
                        query.has(STATUSES),
                        ListVisibility.POOLS.in(ledger.snapshot()),
                        Map.of("activeStake", row -> FilteredList.sortValue(BigInteger.valueOf(row.activeStake()))),
                        rows -> PoolItem.of(ledger.snapshot(), rows))
                .withSortIndexes(field -> query.has(Filters.POOLS)
                        ? Optional.empty()
                        : Optional.of(PoolRow.byActiveStake(ledger, wanted)));
    }
}
