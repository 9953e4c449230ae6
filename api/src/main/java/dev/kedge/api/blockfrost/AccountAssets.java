package dev.kedge.api.blockfrost;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.query.holdings.OutputSum;
import dev.kedge.query.rows.Owners;
import dev.kedge.query.rows.Tokens;
import dev.kedge.query.rows.UtxoRow;
import dev.kedge.query.rows.UtxoSearch;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The assets that an account holds. They ascend by their oldest unspent output and descend by their newest, so neither order is the
 * other's reverse. Those of one output are in the order of their units both ways.
 */
record AccountAssets(Call call, Owners account) {
    List<Amount> page() {
        Map<AssetId, BigInteger> held =
                new HashMap<>(OutputSum.of(call.snapshot(), account, call.until(), true, ListVisibility.UTXOS)
                        .value()
                        .assets());
        held.keySet().removeIf(asset -> !call.snapshot().scope().shows(asset));
        long before = (call.paging().page() - 1L) * call.paging().count();
        long wanted = before < held.size()
                ? Math.min(held.size(), before + call.paging().count())
                : 0;
        return call.page(
                Keyed.source(first(wanted, held.keySet())),
                Range.ALL,
                Direction.ASCENDING,
                rows -> rows.stream()
                        .map(row -> new Amount(row.value().hex(), String.valueOf(held.get(row.value()))))
                        .toList());
    }

    /** Reads outputs in the order asked for, until it has met at least this many of the assets. */
    private List<AssetId> first(long count, Set<AssetId> held) {
        RangeScan<UtxoRow> outputs = new RangeScan<>(
                Utxos.visible(call, UtxoSearch.of(account, Tokens.any(call.snapshot())))
                        .filter(UtxoRow::hasAssets),
                call.upToUntil(),
                call.paging().order());
        Set<AssetId> met = new LinkedHashSet<>();
        for (int entries = call.paging().count();
                met.size() < count && outputs.hasMore();
                entries = Math.min(RangeScan.LARGEST_READ, entries * 4)) {
            UtxoRow.outputs(call.snapshot(), outputs.read(entries))
                    .forEachRemaining(output -> output.assets().keySet().stream()
                            .filter(held::contains)
                            .forEachOrdered(met::add));
        }
        return List.copyOf(met);
    }
}
