package dev.kedge.api.blockfrost;

import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.AddressRow;
import dev.kedge.store.keys.Owners;
import java.util.List;
import java.util.Map;

/** The addresses of an account that an output has paid, by the first such output. */
record AccountAddresses(Call call, Owners account) {
    Listing.Page page() {
        RowSource<AddressRow> paid =
                AddressRow.byFirstOutput(call.snapshot(), account.credentials().get(0));
        return call.events(call.shown().naming(paid, row -> List.of(row.address())))
                .renderEach(row -> Map.of("address", row.address().toString()));
    }
}
