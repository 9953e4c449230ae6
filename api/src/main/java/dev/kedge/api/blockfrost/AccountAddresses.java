package dev.kedge.api.blockfrost;

import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.AddressRow;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.LoadedTx;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The addresses of an account that an output has paid, by the first such output. */
record AccountAddresses(Call call, Owners account) {
    List<Map<String, String>> page() {
        RowSource<Keyed<Address>> paid = AddressRow.firstPayments(
                        call.snapshot(), account.credentials().get(0))
                .map(transactions -> LoadedTx.rows(call.snapshot(), transactions, false, this::firstPaidIn))
                .orElseGet(this::lookedUpOneByOne);
        return call.page(
                new VisibleRows(call.snapshot()).byKey(paid, Keyed::value),
                call.upToUntil(),
                rows -> rows.stream()
                        .map(row -> Map.of("address", row.value().toString()))
                        .toList());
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

    /** Until an upgrade has stored the first payments, each address's history tells its own. */
    private RowSource<Keyed<Address>> lookedUpOneByOne() {
        List<Keyed<Address>> all = new ArrayList<>();
        AddressRow.with(call.snapshot(), account.credentials())
                .map(AddressRow::address)
                .filter(this::isOwn)
                .forEach(
                        call.upToUntil(),
                        RangeScan.LARGEST_READ,
                        addresses -> addresses.stream()
                                .flatMap(address ->
                                        FirstOutput.of(call, new Owners(Set.of(address), Owners.Part.EITHER)).stream())
                                .forEach(first -> all.add(new Keyed<>(first.key(), first.address()))));
        return Keyed.byOwnKeys(all);
    }

    private boolean isOwn(Address address) {
        return !address.isReward() && account.own(address);
    }
}
