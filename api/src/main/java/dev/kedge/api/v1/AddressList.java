package dev.kedge.api.v1;

import dev.kedge.api.http.Doc;
import dev.kedge.api.http.Param;
import dev.kedge.api.http.Query;
import dev.kedge.api.paging.ListDefinition;
import dev.kedge.api.paging.Listing;
import dev.kedge.api.paging.PageBytes;
import dev.kedge.api.paging.Source;
import dev.kedge.api.paging.Visibility;
import dev.kedge.api.rows.AddressRow;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.address.Credential;
import dev.kedge.schema.BlockRef;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Addresses in the order of their first appearance. */
public final class AddressList extends ListDefinition<AddressList.AddressItem> {
    public static final Visibility<AddressRow> VISIBILITY =
            Visibility.byCredentials("addresses", row -> row.address().credentials(), AddressList::items);

    private static final Param<Credential> CREDENTIALS =
            Filters.credentials("credential", "The address's payment or stake part.");

    @Doc("An address that the chain has named.")
    public record AddressItem(
            String address,

            @Doc("Credential CBOR in hex. Null for Byron and reward addresses.") @Nullable
            String paymentCredential,

            @Doc("Credential CBOR in hex. Only base and reward addresses have one.") @Nullable
            String stakeCredential,

            FirstSeen firstSeen) {}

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
    public Listing<?, AddressItem> open(Query query, Snapshot snapshot, BlockRef until) {
        Source<AddressRow> source =
                query.has(CREDENTIALS) ? AddressRow.with(snapshot, query.all(CREDENTIALS)) : AddressRow.all(snapshot);
        return new Listing<>(
                source,
                false,
                VISIBILITY,
                Map.of(),
                rows -> items(
                        snapshot, PageBytes.first(rows, row -> row.address().bytes().length)));
    }

    private static List<AddressItem> items(Snapshot snapshot, List<AddressRow> rows) {
        return FirstSeen.withEach(
                snapshot,
                rows,
                (row, firstSeen) -> new AddressItem(
                        row.address().toString(),
                        Objects.toString(row.address().payment(), null),
                        Objects.toString(row.address().stake(), null),
                        firstSeen));
    }
}
