package dev.kedge.store.outputs;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.read.Hit;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.Touch;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outputs that are unspent as of a block: those in the utxo table that it had created, and those spent since. The
 * second kind is found without reading what was spent before.
 */
public record Unspent(Snapshot snapshot, BlockRef until) {
    /** Up to this depth, reading all that was spent since is cheaper than a look-up per level. */
    private static final int RECENT_BLOCKS = 12;

    private static final String PAYLOAD = "lovelace, has_assets, cbor_start, cbor_length, ";
    private static final OrderedIndex UNSPENT = OrderedIndex.of("utxo", "index", PAYLOAD + Long.MAX_VALUE);
    private static final OrderedIndex SPENT =
            OrderedIndex.of("spent_output", "index", PAYLOAD + "spent_position").where("level > 0");

    /** Whether a scan can meet outputs that were spent by then, so that the scan budget applies. */
    public boolean sifts() {
        return snapshot.tip().height() - until.height() > RECENT_BLOCKS;
    }

    public RowSource<UtxoRow> all() {
        return source(List.of(new Path(UNSPENT, null, List.of(0L))));
    }

    public RowSource<UtxoRow> of(Owners owners) {
        return of(owners, UNSPENT);
    }

    /** The owners' outputs that hold lovelace alone. */
    public RowSource<UtxoRow> withoutAssets(Owners owners) {
        return of(owners, UNSPENT.where("NOT has_assets")).filter(row -> !row.hasAssets());
    }

    private RowSource<UtxoRow> of(Owners owners, OrderedIndex unspent) {
        Owners.Ids ids = owners.ids(snapshot);
        return source(List.of(
                new Path(unspent.by("address_id"), "address_id", ids.addresses()),
                new Path(unspent.by("payment_id"), "payment_id", ids.payments()),
                new Path(unspent.by("stake_id"), "stake_id", ids.stakes())));
    }

    /** The unspent outputs that these transactions created. A read counts the transactions, and ends early where their outputs are many. */
    public RowSource<UtxoRow> createdBy(RowSource<Touch> transactions) {
        return (range, direction, entries) -> {
            RowSource.Scan<Touch> found = transactions.scan(range.wholeTransactions(), direction, entries);
            List<Range> each = found.rows().stream()
                    .map(tx -> new Range(tx.key(), RowKey.lastOfTx(tx.key().position())))
                    .toList();
            List<Lane> lanes = lanes(new Path(UNSPENT, null, List.of(0L)), each);
            RowSource.Scan<UtxoRow> outputs =
                    alive(new Merge(snapshot, lanes)).scan(range, direction, RangeScan.LARGEST_READ);
            RowKey early = outputs.stoppedAt();
            if (early != null) {
                Range left = range.past(early, direction);
                long finished =
                        each.stream().filter(tx -> tx.within(left).isEmpty()).count();
                return new RowSource.Scan<>(outputs.rows(), early, entries - (int) finished);
            }
            RowKey last = found.stoppedAt();
            return new RowSource.Scan<>(outputs.rows(), last == null ? null : last.farEndOfTx(direction));
        };
    }

    /** One way into both tables, with the keys to look for. */
    private record Path(OrderedIndex unspent, @Nullable String spentKey, List<Long> keys) {}

    private RowSource<UtxoRow> source(List<Path> paths) {
        return alive(new Merge(
                snapshot,
                paths.stream()
                        .filter(path -> !path.keys().isEmpty())
                        .flatMap(path -> lanes(path, List.of(Range.ALL)).stream())
                        .toList()));
    }

    private RowSource<UtxoRow> alive(RowSource<Hit> hits) {
        return hits.filter(hit -> Position.slot(hit.get(4, Long.class)) > until.slot())
                .map(UtxoRow::of);
    }

    private List<Lane> lanes(Path path, List<Range> ranges) {
        List<Lane> lanes = new ArrayList<>();
        ranges.forEach(range ->
                path.keys().forEach(key -> lanes.add(path.unspent().lane(key, 0, range))));
        if (until.equals(snapshot.tip())) {
            return lanes;
        }
        lanes.addAll(sifts() || ranges.size() > 1 ? byLevel(path, ranges) : spentSince(path, ranges));
        return lanes;
    }

    private List<Lane> spentSince(Path path, List<Range> ranges) {
        OrderedIndex all = OrderedIndex.of(
                Spenders.outputs(Spenders.laterThan(until.slot())), "position", "index", SPENT.payload());
        OrderedIndex index = path.spentKey() == null
                ? all
                : all.where(path.spentKey() + " = ANY(?::bigint[])", Sql.array(path.keys()));
        return ranges.stream().map(range -> index.lane(0, 0, range)).toList();
    }

    private List<Lane> byLevel(Path path, List<Range> ranges) {
        OrderedIndex index = path.spentKey() == null
                ? SPENT.by("level::integer")
                : SPENT.by("level").by(path.spentKey());
        List<Lane> lanes = new ArrayList<>();
        for (int level = Lifetime.level(Point.GENESIS_SLOT, snapshot.tip().slot()); level > 0; level--) {
            Range window = Range.ofSlots(Lifetime.windowStart(level, until.slot()), until.slot());
            for (Range range : ranges) {
                for (long key : range.within(window).isEmpty() ? List.<Long>of() : path.keys()) {
                    lanes.add(index.lane(level, key, range.within(window)));
                }
            }
        }
        return lanes;
    }
}
