package dev.kedge.api.blockfrost;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.AddressRow;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.read.Hit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The addresses of an account that an output has paid, by the first such output. */
record AccountAddresses(Call call, Owners account) {
    Listing.Page page() {
        RowSource<Hit> transactions =
                AddressRow.firstPayments(call.snapshot(), account.credentials().get(0));
        RowSource<Keyed<Address>> paid = LoadedTx.rows(call.snapshot(), transactions, false, this::firstPaidIn);
        return call.events(call.shown().naming(paid, row -> List.of(row.value())))
                .renderEach(row -> Map.of("address", row.value().toString()));
    }

    private List<Keyed<Address>> firstPaidIn(LoadedTx loaded) {
        long position = loaded.key().position();
        Map<Address, Keyed<Address>> paid = new HashMap<>();
        for (Output output : loaded.tx().produces()) {
            if (isOwn(output.address())) {
                paid.putIfAbsent(output.address(), new Keyed<>(new RowKey(position, output.index()), output.address()));
            }
        }
        paid.keySet().retainAll(AddressRow.firstPaidAt(call.snapshot(), position, paid.keySet()));
        return List.copyOf(paid.values());
    }

    private boolean isOwn(Address address) {
        return !address.isReward() && account.own(address);
    }
}
