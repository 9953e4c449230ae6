package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.holdings.HoldingOrders;
import dev.kedge.store.holdings.HoldingOrders.Held;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.LastChange;
import dev.kedge.store.search.UtxoSearch;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Who holds an asset, by their oldest unspent output of it. */
record AssetHolders(Call call, AssetRow asset) {
    record Holder(String address, String quantity) {}

    List<Holder> page() {
        Snapshot snapshot = call.snapshot();
        Tokens tokens = Tokens.only(snapshot, asset);
        call.lastChangedAt(() -> new LastChange(snapshot, call.until()).ofOutputs(null, tokens));
        RowSource<Keyed<Held<Address>>> holders = HoldingOrders.holdersOf(snapshot, call.until(), asset)
                .orElseGet(() -> addedUp(UtxoSearch.of(null, tokens).asOf(snapshot, call.until())));
        return call.page(
                new VisibleRows(snapshot).byKey(holders, row -> row.value().subject()),
                call.upToUntil(),
                rows -> rows.stream()
                        .map(Keyed::value)
                        .map(held -> new Holder(
                                held.subject().toString(), held.quantity().toString()))
                        .toList());
    }

    /** Without the holding tables' help, it reads all the outputs. */
    private RowSource<Keyed<Held<Address>>> addedUp(RowSource<UtxoRow> outputs) {
        Map<Address, RowKey> oldest = new HashMap<>();
        Map<Address, BigInteger> totals = new HashMap<>();
        outputs.forEach(call.upToUntil(), RangeScan.LARGEST_READ, rows -> {
            Iterator<Output> contents = UtxoRow.outputs(call.snapshot(), rows);
            for (UtxoRow row : rows) {
                Output output = contents.next();
                oldest.putIfAbsent(output.address(), row.key());
                totals.merge(output.address(), requireNonNull(output.assets().get(asset.asset())), BigInteger::add);
            }
        });
        List<Keyed<Held<Address>>> holders = new ArrayList<>();
        totals.forEach((address, total) ->
                holders.add(new Keyed<>(requireNonNull(oldest.get(address)), new Held<>(address, total))));
        return Keyed.byOwnKeys(holders);
    }
}
