package dev.kedge.api.items;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.outputs.Spenders;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.Visibility;
import dev.kedge.store.transactions.TxPositions;
import dev.kedge.store.transactions.TxRow;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What has become of an output. */
public record Spent(
        boolean spent,

        @Doc("Null while it is unspent, where access rules hide the spender, and for a voucher that Allegra took.")
        @Nullable
        Spender spentBy) {
    private static final Spent UNSPENT = new Spent(false, null);
    private static final Spent BY_NO_VISIBLE_TRANSACTION = new Spent(true, null);

    @Doc("The transaction that spent an output.")
    public record Spender(String tx, BlockReference block) {}

    /** Tells by its index what had become of each output of the transaction at this position, as of a block. */
    public static IntFunction<Spent> outputsOf(Snapshot snapshot, long position, BlockRef until) {
        return outputsOf(snapshot, position, until, ListVisibility.TRANSACTIONS);
    }

    /** It names only the spenders that the visibility shows. */
    public static IntFunction<Spent> outputsOf(
            Snapshot snapshot, long position, BlockRef until, Visibility<TxRow> visibility) {
        return of(snapshot, position, Spenders.of(snapshot, List.of(position)), until, visibility);
    }

    /** It leaves the other outputs' spenders alone, which may have been pruned. */
    public static Spent of(Snapshot snapshot, RowKey output, BlockRef until) {
        Map<RowKey, Long> spenders = Spenders.of(snapshot, List.of(output.position()));
        spenders.keySet().retainAll(Set.of(output));
        return of(snapshot, output.position(), spenders, until, ListVisibility.TRANSACTIONS)
                .apply(output.ordinal());
    }

    private static IntFunction<Spent> of(
            Snapshot snapshot,
            long position,
            Map<RowKey, Long> spenders,
            BlockRef until,
            Visibility<TxRow> visibility) {
        List<Long> byThen = expect(snapshot, spenders, until);
        List<TxRow> visible = visibility.visible(snapshot, TxRow.at(snapshot, byThen));
        Map<Long, Spent> byPosition = TxLocation.withEach(
                        snapshot,
                        visible,
                        (row, place) -> Map.entry(
                                row.key().position(), new Spent(true, new Spender(place.tx(), place.block()))))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        return index -> Optional.ofNullable(spenders.get(new RowKey(position, index)))
                .filter(spender -> Position.slot(spender) <= until.slot())
                .map(spender -> byPosition.getOrDefault(spender, BY_NO_VISIBLE_TRANSACTION))
                .orElse(UNSPENT);
    }

    /** Looks up what {@link #outputsOf} needs of the spenders with the request's next round trip. */
    public static void expect(Snapshot snapshot, long position, BlockRef until) {
        expect(snapshot, Spenders.of(snapshot, List.of(position)), until);
    }

    /** Returns the transactions among the spenders, up to the block. */
    private static List<Long> expect(Snapshot snapshot, Map<RowKey, Long> spenders, BlockRef until) {
        List<Long> byThen = spenders.values().stream()
                .filter(spender -> Position.slot(spender) <= until.slot() && Spenders.isTransaction(spender))
                .distinct()
                .toList();
        TxRow.expect(snapshot, byThen);
        TxPositions.expectLocations(snapshot, byThen);
        return byThen;
    }
}
