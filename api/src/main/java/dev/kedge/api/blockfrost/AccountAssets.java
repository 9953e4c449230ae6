package dev.kedge.api.blockfrost;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.holdings.HoldingOrders;
import dev.kedge.store.holdings.HoldingOrders.Held;
import dev.kedge.store.holdings.OutputSum;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.search.UtxoSearch;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * The assets that an account holds. They ascend by their oldest unspent output and descend by their newest, so neither order is the
 * other's reverse. Those of one output are in the order of their units both ways.
 */
record AccountAssets(Call call, Owners account) {
    /** A row's ordinal is its output's index, and below that this many bits for its place among that output's rows. */
    private static final int PLACE_BITS = 16;

    private static final int LAST_PLACE = (1 << PLACE_BITS) - 1;

    Listing.Page page() {
        UtxoSearch search = UtxoSearch.of(account, Tokens.any(call.snapshot()));
        RowSource<Keyed<Amount>> assets = HoldingOrders.assetsOf(call.snapshot(), call.until(), account)
                .map(this::withPlaces)
                .orElseGet(() -> Keyed.byOwnKeys(inOrder(upToThisPage(search))));
        return call.state(VisibleRows.exempt(assets), () -> search.lastChange(call.snapshot(), call.until()))
                .renderEach(Keyed::value);
    }

    /** A page can end among the assets of one output, so each gets a key of its own. */
    private RowSource<Keyed<Amount>> withPlaces(RowSource<Keyed<Held<AssetId>>> byOutput) {
        return (range, direction, entries) -> {
            RowSource.Scan<Keyed<Held<AssetId>>> some = byOutput.scan(
                    range.isEmpty() ? range : new Range(outputOf(range.from()), outputOf(range.to())),
                    direction,
                    entries);
            RowKey last = some.stoppedAt();
            return new RowSource.Scan<>(
                    inOrder(some.rows()).stream()
                            .filter(row -> range.contains(row.key()))
                            .toList(),
                    last == null ? null : keyOf(last, LAST_PLACE));
        };
    }

    /** Without the holding tables' help, it reads outputs from the start until it has met all the assets up to this page's end. */
    private List<Keyed<Held<AssetId>>> upToThisPage(UtxoSearch search) {
        RowSource<UtxoRow> outputs =
                call.shown().of(search.asOf(call.snapshot(), call.until())).filter(UtxoRow::hasAssets);
        Map<AssetId, BigInteger> unmet =
                new HashMap<>(OutputSum.of(call.snapshot(), account, call.until(), true, ListVisibility.UTXOS)
                        .value()
                        .assets());
        unmet.keySet().removeIf(asset -> !call.snapshot().scope().shows(asset));
        long wanted = Math.min(
                unmet.size(), (long) call.paging().page() * call.paging().count());
        RangeScan<UtxoRow> scan =
                new RangeScan<>(outputs, call.upToUntil(), call.paging().order());
        List<Keyed<Held<AssetId>>> met = new ArrayList<>();
        for (int entries = call.paging().count();
                met.size() < wanted && scan.hasMore();
                entries = Math.min(RangeScan.LARGEST_READ, entries * 4)) {
            List<UtxoRow> rows = scan.read(entries);
            Iterator<Output> contents = UtxoRow.outputs(call.snapshot(), rows);
            for (UtxoRow row : rows) {
                for (AssetId asset : contents.next().assets().keySet()) {
                    BigInteger quantity = unmet.remove(asset);
                    if (quantity != null) {
                        met.add(new Keyed<>(row.key(), new Held<>(asset, quantity)));
                    }
                }
            }
        }
        return met;
    }

    /** Takes all the assets of each output among them. */
    private List<Keyed<Amount>> inOrder(List<Keyed<Held<AssetId>>> assets) {
        Comparator<Keyed<Held<AssetId>>> byOutput = call.paging().order().of(Comparator.comparing(Keyed::key));
        Map<RowKey, Integer> places = new HashMap<>();
        List<Keyed<Amount>> rows = new ArrayList<>();
        for (Keyed<Held<AssetId>> held : assets.stream()
                .sorted(byOutput.thenComparing(held -> held.value().subject()))
                .toList()) {
            rows.add(new Keyed<>(
                    keyOf(held.key(), places.merge(held.key(), 1, Integer::sum)),
                    new Amount(
                            held.value().subject().hex(),
                            held.value().quantity().toString())));
        }
        return rows;
    }

    /** The place counts in the order asked for. */
    private RowKey keyOf(RowKey output, int place) {
        int inOutput = call.paging().order() == Direction.ASCENDING ? place : LAST_PLACE - place;
        return new RowKey(output.position(), (output.ordinal() << PLACE_BITS) | inOutput);
    }

    private static RowKey outputOf(RowKey row) {
        return new RowKey(row.position(), row.ordinal() >>> PLACE_BITS);
    }
}
