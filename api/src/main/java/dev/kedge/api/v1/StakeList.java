package dev.kedge.api.v1;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.StakeItem;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.ledger.AccountFilter;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.StakeRow;
import java.util.List;
import java.util.Map;

/** Each delegating account's stake in each epoch. */
final class StakeList extends LedgerList<StakeItem> {
    private static final Param<Long> EPOCHS =
            Filters.epoch("The epoch in which the stake is active.").repeated();

    StakeList() {
        super(
                "stakes",
                "The stake of each account in each epoch",
                StakeItem.class,
                List.of(Filters.ACCOUNTS, Filters.POOLS, EPOCHS),
                List.of("chain"));
    }

    @Override
    FilteredList<?, StakeItem> open(Query query, LedgerAt ledger) {
        AccountFilter filter =
                AccountFilter.of(ledger, query.all(Filters.ACCOUNTS), query.all(Filters.POOLS), query.all(EPOCHS));
        return new FilteredList<>(
                ofBoundaries(StakeRow.matching(ledger, filter), query, ledger),
                query.has(Filters.ACCOUNTS) || query.has(Filters.POOLS),
                ListVisibility.STAKES.in(ledger.snapshot()),
                Map.of(),
                rows -> StakeItem.of(ledger.snapshot(), rows));
    }
}
