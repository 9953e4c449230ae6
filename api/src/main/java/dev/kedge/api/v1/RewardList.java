package dev.kedge.api.v1;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.RewardItem;
import dev.kedge.ledger.model.RewardType;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.ledger.AccountFilter;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.ledger.RewardRow;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What accounts have been paid. */
final class RewardList extends LedgerList<RewardItem> {
    private static final Param<Long> EPOCHS =
            Filters.epoch("The epoch in which the reward was earned.").repeated();
    private static final Param<String> TYPES = Filters.choices("type", "Only those of this type.", RewardType.values());

    RewardList() {
        super(
                "rewards",
                "Rewards, refunds and other payments to accounts",
                RewardItem.class,
                List.of(Filters.ACCOUNTS, Filters.POOLS, EPOCHS, TYPES),
                List.of("chain"));
    }

    @Override
    FilteredList<?, RewardItem> open(Query query, LedgerAt ledger) {
        AccountFilter filter =
                AccountFilter.of(ledger, query.all(Filters.ACCOUNTS), query.all(Filters.POOLS), query.all(EPOCHS));
        Set<RewardType> types = Filters.chosen(query, TYPES, RewardType.values());
        return new FilteredList<>(
                ofBoundaries(RewardRow.matching(ledger, filter, types), query, ledger),
                // Even with no filter, a scan passes the members that got nothing.
                true,
                ListVisibility.REWARDS.in(ledger.snapshot()),
                Map.of(),
                rows -> RewardItem.of(ledger.snapshot(), rows));
    }
}
