package dev.kedge.api.v1;

import dev.kedge.api.items.EpochItem;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.params.Query;
import dev.kedge.store.ledger.EpochRow;
import dev.kedge.store.ledger.LedgerAt;
import java.util.List;
import java.util.Map;

/** The epochs that the ledger has entered, also those with no block. */
final class EpochList extends LedgerList<EpochItem> {
    EpochList() {
        super("epochs", "Epochs, with their totals, pots and nonces", EpochItem.class, List.of(), List.of("chain"));
    }

    @Override
    public boolean isState(Query query) {
        return true;
    }

    @Override
    FilteredList<?, EpochItem> open(Query query, LedgerAt ledger) {
        return new FilteredList<>(
                ofBoundaries(EpochRow.all(ledger), query, ledger),
                false,
                ListVisibility.EPOCHS.in(ledger.snapshot()),
                Map.of(),
                rows -> EpochItem.of(ledger.snapshot(), rows));
    }
}
