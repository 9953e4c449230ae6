package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.Problem;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.holdings.HoldingOrders;
import dev.kedge.store.holdings.HoldingOrders.Held;
import dev.kedge.store.holdings.Value;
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
import java.util.function.LongSupplier;

/** Who holds an asset, by their oldest unspent output of it. */
record AssetHolders(Call call, AssetRow asset) {
    record Holder(String address, String quantity) {
        static Holder of(Held<Address> held) {
            return new Holder(held.subject().toString(), held.quantity().toString());
        }
    }

    Listing.Page page() {
        Snapshot snapshot = call.snapshot();
        Tokens tokens = Tokens.only(snapshot, asset);

        RowSource<Keyed<Held<Address>>> holders = HoldingOrders.holdersOf(snapshot, call.until(), asset)
                .orElseGet(() -> addedUp(UtxoSearch.of(null, tokens).asOf(snapshot, call.until())));
        LongSupplier lastChange = () -> new LastChange(snapshot, call.until()).ofOutputs(null, tokens);
        return call.state(
                        call.shown().naming(holders, row -> List.of(row.value().subject())), lastChange)
                .renderEach(row -> Holder.of(row.value()));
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
            if (totals.size() > Value.MAX_ASSETS) {
                throw new Problem(
                        Problem.Code.TOO_COSTLY,
                        "As of so old a block, holders are added up in memory, and this asset has too many.");
            }
        });
        List<Keyed<Held<Address>>> holders = new ArrayList<>();
        totals.forEach((address, total) ->
                holders.add(new Keyed<>(requireNonNull(oldest.get(address)), new Held<>(address, total))));
        return Keyed.byOwnKeys(holders);
    }
}
