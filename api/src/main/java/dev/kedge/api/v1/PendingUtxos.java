package dev.kedge.api.v1;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.UnspentItem;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.query.cursor.Edge;
import dev.kedge.query.list.Dependence;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.OwnOrders;
import dev.kedge.query.list.RowFilter;
import dev.kedge.query.list.SortedSource;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.outputs.OutputSlice;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.pending.PendingSet;
import dev.kedge.store.read.Snapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lays the pending transactions over a list of unspent outputs. Their outputs come last in chain order: they are keyed as if one more
 * transaction at the very end of the list's block had created them all.
 */
final class PendingUtxos {
    static final Param<Boolean> PENDING = Param.flag(
            "pending",
            "Answer as of the tip, with the transactions applied that were sent through this index and are in no block yet.");

    private static final List<Param<?>> OF_THE_PAST = List.of(
            PagingParams.UNTIL,
            PagingParams.CONFIRMATIONS,
            PagingParams.AFTER,
            PagingParams.FROM_SLOT,
            PagingParams.TO_SLOT,
            PagingParams.FROM_TIME,
            PagingParams.TO_TIME);

    private final Snapshot snapshot;
    private final BlockRef until;
    private final PendingSet.Effect effect;
    private final Set<RowKey> spent;
    private final List<UtxoRow> created = new ArrayList<>();

    PendingUtxos(Snapshot snapshot, BlockRef until, PendingSet.Effect effect) {
        this.snapshot = snapshot;
        this.until = until;
        this.effect = effect;
        spent = effect.spent().stream().map(UtxoRow::key).collect(Collectors.toSet());
        for (PendingSet.Referenced output : effect.created()) {
            RowKey key = new RowKey(Position.lastOf(until.slot()), created.size());
            created.add(UtxoRow.of(new OutputSlice(key, 0, 0), output.output()));
        }
    }

    /** Refuses the parameters that name a block or a range beside it. */
    static boolean isAskedFor(Query query) {
        boolean asked = query.get(PENDING).orElse(false);
        if (asked) {
            OF_THE_PAST.forEach(other -> query.rejectBoth(PENDING, other));
        }
        return asked;
    }

    FilteredList<UtxoRow, UnspentItem> over(FilteredList<UtxoRow, UnspentItem> list) {
        if (effect.digest() == 0) {
            return list;
        }
        RowSource<UtxoRow> pending = (range, direction, entries) -> RowSource.Scan.of(
                created.stream()
                        .filter(row -> range.contains(row.key()))
                        .sorted(direction.of(Comparator.comparing(UtxoRow::key)))
                        .limit(entries)
                        .toList(),
                entries);
        return new FilteredList<UtxoRow, UnspentItem>(
                        RowSource.interleave(list.source().filter(this::isUnspent), pending),
                        true,
                        new RowFilter<>(list.visibility().canHide(), rows -> visible(rows, list.visibility())),
                        list.sortValues(),
                        this::render)
                .withSortIndexes(field -> list.sortIndexes().apply(field).map(index -> merged(index, list)))
                .dependingOn(Dependence.onQuery(until::slot))
                .overlaidBy(effect.digest() ^ list.overlay());
    }

    private SortedSource<UtxoRow> merged(SortedSource<UtxoRow> index, FilteredList<UtxoRow, ?> list) {
        return (range, order) -> (from, backward, entries) -> {
            OwnOrders.Read<UtxoRow> read = index.reader(range, order).read(from, backward, entries);
            BiPredicate<UtxoRow, Edge> isBeyond =
                    (row, edge) -> (order.compare(order.edge(row, list, false), edge) < 0) == backward;
            Edge end = read.stoppedAt();
            Comparator<UtxoRow> forward = Comparator.comparing(row -> order.edge(row, list, false), order::compare);
            return new OwnOrders.Read<>(
                    Stream.concat(
                                    read.rows().stream().filter(this::isUnspent),
                                    created.stream()
                                            .filter(row -> (from == null || isBeyond.test(row, from))
                                                    && (end == null || !isBeyond.test(row, end))))
                            .sorted(backward ? forward.reversed() : forward)
                            .toList(),
                    end);
        };
    }

    private List<UtxoRow> visible(List<UtxoRow> rows, RowFilter<UtxoRow> ofStored) {
        Set<UtxoRow> stored = Set.copyOf(ofStored.visible().apply(storedAmong(rows)));
        Set<OutputRef> pending = ListVisibility.PENDING_OUTPUTS
                .visible(
                        snapshot,
                        rows.stream()
                                .filter(this::isPending)
                                .map(this::outputOf)
                                .toList())
                .stream()
                .map(PendingSet.Referenced::ref)
                .collect(Collectors.toSet());
        return rows.stream()
                .filter(row -> isPending(row) ? pending.contains(outputOf(row).ref()) : stored.contains(row))
                .toList();
    }

    /** It stops where the stored ones fill a page. */
    private List<UnspentItem> render(List<UtxoRow> rows) {
        Iterator<UnspentItem> stored =
                UnspentItem.of(snapshot, storedAmong(rows)).iterator();
        List<UnspentItem> items = new ArrayList<>();
        for (UtxoRow row : rows) {
            if (!isPending(row) && !stored.hasNext()) {
                break;
            }
            items.add(isPending(row) ? UnspentItem.of(outputOf(row), snapshot.scope()) : stored.next());
        }
        return items;
    }

    private List<UtxoRow> storedAmong(List<UtxoRow> rows) {
        return rows.stream().filter(row -> !isPending(row)).toList();
    }

    private boolean isUnspent(UtxoRow row) {
        return !spent.contains(row.key());
    }

    private boolean isPending(UtxoRow row) {
        return row.key().position() == Position.lastOf(until.slot());
    }

    private PendingSet.Referenced outputOf(UtxoRow pending) {
        return effect.created().get(pending.key().ordinal());
    }
}
