package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.holdings.HoldingRow;
import dev.kedge.query.holdings.Holdings;
import dev.kedge.query.list.Order;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.rows.AssetRow;
import dev.kedge.query.rows.LastChange;
import dev.kedge.query.rows.Owners;
import dev.kedge.query.rows.Tokens;
import dev.kedge.query.rows.UtxoRow;
import dev.kedge.query.rows.UtxoSearch;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.ExhaustiveScan;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.query.snapshot.Snapshot;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Who holds an asset, by their oldest unspent output of it. No index has that order, so it is found from the outputs. */
final class AssetHolders {
    /** Up to a page of outputs or of holders are all read and sorted, which costs no more than a page does. */
    private static final int MOST_TO_SORT = 100;

    record Holder(String address, String quantity) {}

    private record Held(Address address, BigInteger quantity) {
        Holder item() {
            return new Holder(address.toString(), quantity.toString());
        }
    }

    private final Call call;
    private final Snapshot snapshot;
    private final AssetRow asset;
    private final Tokens tokens;
    private final RowSource<UtxoRow> outputs;
    private final Range ofTheAsset;
    /** These hold what the request has found out so far about each address. */
    private final Map<Address, RowKey> oldestOutputs = new HashMap<>();

    private final Map<Address, BigInteger> totals = new HashMap<>();

    AssetHolders(Call call, AssetRow asset) {
        this.call = call;
        this.asset = asset;
        snapshot = call.snapshot();
        tokens = Tokens.only(snapshot, asset);
        outputs = UtxoSearch.of(null, tokens).asOf(snapshot, call.until());
        ofTheAsset = new Range(asset.key(), asset.key());
    }

    List<Holder> page() {
        call.lastChangedAt(() -> new LastChange(snapshot, call.until()).ofOutputs(null, tokens));
        RangeScan<UtxoRow> fromOldest = new RangeScan<>(outputs, call.upToUntil(), Direction.ASCENDING);
        Map<Address, BigInteger> sums = new HashMap<>();
        addUp(fromOldest.read(MOST_TO_SORT + 1), sums);
        // Without the holding tables, the outputs alone tell the totals.
        while (fromOldest.hasMore() && !snapshot.knowsHoldingsAt(call.until())) {
            addUp(fromOldest.read(RangeScan.LARGEST_READ), sums);
        }
        if (!fromOldest.hasMore()) {
            totals.putAll(sums);
            return pageOfTotals();
        }
        OwnOrders.Read<HoldingRow> some = new Holdings(snapshot, call.until(), null, tokens)
                .indexed(ofTheAsset, Order.CHAIN)
                .orElseThrow()
                .read(null, false, MOST_TO_SORT + 1);
        some.rows().forEach(row -> totals.put(row.address(), row.quantity()));
        return some.stoppedAt() == null ? pageOfTotals() : pageOfOutputs();
    }

    /** Takes the outputs oldest first. */
    private void addUp(List<UtxoRow> rows, Map<Address, BigInteger> sums) {
        for (Keyed<Held> output : read(rows)) {
            oldestOutputs.putIfAbsent(output.value().address(), output.key());
            sums.merge(output.value().address(), output.value().quantity(), BigInteger::add);
        }
    }

    /** Takes the totals to be those of every holder. */
    private List<Holder> pageOfTotals() {
        Set<Bytes> visible = new VisibleRows(snapshot).keys(totals.keySet());
        return call.page(totals.entrySet().stream()
                .filter(total -> visible.contains(total.getKey()))
                .map(total -> new Held(total.getKey(), total.getValue()))
                .sorted(Comparator.comparing(held -> oldestOutputOf(held.address())))
                .map(Held::item)
                .toList());
    }

    /** Reads the outputs from where the last page ended, and keeps each that is its holder's oldest. */
    private List<Holder> pageOfOutputs() {
        RowSource<Keyed<Held>> visible = new VisibleRows(snapshot)
                .byKey(outputs.then(this::read), row -> row.value().address());
        return call.page(
                visible.then(this::holdersStartingAt),
                call.upToUntil(),
                rows -> rows.stream().map(row -> row.value().item()).toList());
    }

    private List<Keyed<Held>> holdersStartingAt(List<Keyed<Held>> some) {
        Set<Bytes> unknown = some.stream()
                .map(output -> output.value().address())
                .filter(address -> !totals.containsKey(address))
                .collect(Collectors.toSet());
        if (!unknown.isEmpty()) {
            new Holdings(snapshot, call.until(), new Owners(unknown, Owners.Part.EITHER), tokens)
                    .whole()
                    .forEach(
                            ofTheAsset,
                            unknown.size(),
                            rows -> rows.forEach(row -> totals.put(row.address(), row.quantity())));
        }
        List<Keyed<Held>> holders = new ArrayList<>();
        for (Keyed<Held> output : some) {
            Address address = output.value().address();
            BigInteger total = requireNonNull(totals.get(address));
            // An output that holds the total is the only one, which spares most holders a look-up.
            if (total.equals(output.value().quantity())
                    || oldestOutputOf(address).equals(output.key())) {
                holders.add(new Keyed<>(output.key(), new Held(address, total)));
            }
        }
        return holders;
    }

    private RowKey oldestOutputOf(Address holder) {
        return oldestOutputs.computeIfAbsent(holder, first -> {
            RowSource<UtxoRow> withTheAsset = UtxoSearch.of(new Owners(Set.of(holder), Owners.Part.EITHER), tokens)
                    .asOf(snapshot, call.until());
            return ExhaustiveScan.rows(withTheAsset, call.upToUntil(), Direction.ASCENDING, 1)
                    .get(0)
                    .key();
        });
    }

    private List<Keyed<Held>> read(List<UtxoRow> rows) {
        Iterator<Output> contents = UtxoRow.outputs(snapshot, rows);
        List<Keyed<Held>> held = new ArrayList<>();
        for (UtxoRow row : rows) {
            Output output = contents.next();
            held.add(new Keyed<>(
                    row.key(),
                    new Held(output.address(), requireNonNull(output.assets().get(asset.asset())))));
        }
        return held;
    }
}
