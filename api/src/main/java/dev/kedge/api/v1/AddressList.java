package dev.kedge.api.v1;

import dev.kedge.api.items.AddressItem;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.AddressRow;
import dev.kedge.store.read.PageBytes;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Map;

/** Addresses in the order of their first appearance. */
final class AddressList extends ListDefinition<Snapshot, AddressItem> {

    private static final Param<Credential> CREDENTIALS =
            Filters.credentials("credential", "The address's payment or stake part.");

    AddressList() {
        super(
                "addresses",
                "Addresses, such as those of a stake key",
                AddressItem.class,
                List.of(CREDENTIALS),
                List.of(),
                List.of("firstSeen"));
    }

    @Override
    public boolean needsWholeChain(Query query) {
        return true;
    }

    @Override
    public void requireCovered(Query query, Snapshot snapshot) {
        snapshot.coverage().requireOneOf(List.of(query.all(CREDENTIALS)));
    }

    @Override
    public FilteredList<?, AddressItem> open(Query query, Snapshot snapshot, BlockRef until) {
        RowSource<AddressRow> source =
                query.has(CREDENTIALS) ? AddressRow.with(snapshot, query.all(CREDENTIALS)) : AddressRow.all(snapshot);
        return new FilteredList<>(
                source,
                false,
                ListVisibility.ADDRESSES.in(snapshot),
                Map.of(),
                rows -> AddressItem.of(
                        snapshot, PageBytes.first(rows, row -> row.address().bytes().length)));
    }
}
