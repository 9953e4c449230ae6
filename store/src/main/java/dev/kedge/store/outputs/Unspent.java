package dev.kedge.store.outputs;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.inputs.Spending;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.read.Hit;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.LaneReader;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.PackedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The outputs that are unspent as of a block: those in the utxo table that it had created, and those spent since. The
 * second kind is found without reading what was spent before.
 */
public record Unspent(Snapshot snapshot, BlockRef until) {
    /** Up to this depth, reading all that was spent since is cheaper than a look-up per level. */
    private static final int RECENT_BLOCKS = 12;

    private static final OrderedIndex UNSPENT =
            OrderedIndex.of("utxo", "index", "lovelace, has_assets, cbor_start, cbor_length");

    private static final PackedIndex LIVES =
            new PackedIndex(SpentOutputs.LIVES, true, (lane, key, rest) -> Spending.of(key, rest));
    private static final PackedIndex SPENDERS = new PackedIndex(SpentOutputs.SPENDERS, true, LIVES.payload());

    public Unspent {
        snapshot.coverage().requireStateAt(until);
    }

    /** Whether a scan can meet outputs that were spent by then, so that the scan budget applies. */
    public boolean sifts() {
        return snapshot.tip().height() - until.height() > RECENT_BLOCKS;
    }

    public RowSource<UtxoRow> all() {
        return alive(List.of(UNSPENT.lane()), spentSince(List.of(OwnerId.ANYONE), output -> true));
    }

    public RowSource<UtxoRow> of(Owners owners) {
        return of(owners, UNSPENT);
    }

    /** The owners' outputs that hold lovelace alone. */
    public RowSource<UtxoRow> withoutAssets(Owners owners) {
        return of(owners, UNSPENT.where("NOT has_assets")).filter(row -> !row.hasAssets());
    }

    /** The unspent outputs that these transactions created. A read counts the transactions, and ends early where their outputs are many. */
    public RowSource<UtxoRow> createdBy(RowSource<Touch> transactions) {
        Lane spent = SPENDERS.lanes(List.of(new byte[0])).get(0);
        return (range, direction, entries) -> {
            RowSource.Scan<Touch> found = transactions.scan(range.wholeTransactions(), direction, entries);
            List<Range> each = found.rows().stream()
                    .map(tx -> new Range(tx.key(), RowKey.lastOfTx(tx.key().position())))
                    .toList();
            RowSource.Scan<UtxoRow> outputs = alive(
                            each.stream().map(UNSPENT.lane()::within).toList(),
                            isAtTheTip()
                                    ? List.of()
                                    : each.stream().map(spent::within).toList())
                    .scan(range, direction, RangeScan.LARGEST_READ);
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

    private RowSource<UtxoRow> of(Owners owners, OrderedIndex unspent) {
        Owners.Ids ids = owners.ids(snapshot);
        List<Lane> lanes = new ArrayList<>(unspent.by("address_id").lanes(ids.addresses()));
        lanes.addAll(unspent.by("payment_id").lanes(ids.payments()));
        lanes.addAll(unspent.by("stake_id").lanes(ids.stakes()));
        return alive(lanes, spentSince(ids.all(), ids.ownership()));
    }

    private RowSource<UtxoRow> alive(List<Lane> unspent, List<Lane> spent) {
        return new Merge(
                        snapshot,
                        Stream.concat(unspent.stream(), spent.stream()).toList())
                .filter(hit ->
                        !(hit.get(0, Object.class) instanceof Spending spending) || spending.slot() > until.slot())
                .then(this::rowsOf);
    }

    /** The entry of a spent output has only its spender, which has the rest. */
    private List<UtxoRow> rowsOf(List<Hit> hits) {
        List<Spending> spent = hits.stream()
                .map(hit -> hit.get(0, Object.class))
                .filter(Spending.class::isInstance)
                .map(Spending.class::cast)
                .toList();
        Iterator<StoredOutput> outputs =
                new Inputs(snapshot.leaves()).outputsOf(spent).iterator();
        List<UtxoRow> rows = new ArrayList<>(hits.size());
        for (Hit hit : hits) {
            rows.add(hit.get(0, Object.class) instanceof Spending ? UtxoRow.of(outputs.next()) : UtxoRow.of(hit));
        }
        return rows;
    }

    private List<Lane> spentSince(List<OwnerId> owners, Predicate<StoredOutput> isOwned) {
        if (isAtTheTip() || owners.isEmpty()) {
            return List.of();
        }
        if (sifts()) {
            return byLevel(owners);
        }
        new Inputs(snapshot.leaves()).expectSpentIn(until.slot(), Position.MAX_SLOT);
        return List.of(LaneReader.of(() -> allSpentSince(isOwned)));
    }

    private List<Hit> allSpentSince(Predicate<StoredOutput> isOwned) {
        List<Hit> hits = new ArrayList<>();
        new Inputs(snapshot.leaves())
                .forEachSpentIn(
                        until.slot(),
                        Position.MAX_SLOT,
                        part -> part.stream()
                                .filter(spent -> isOwned.test(spent.output()))
                                .forEach(
                                        spent -> hits.add(new Hit(spent.output().key(), spent.spending()))));
        return hits;
    }

    private List<Lane> byLevel(List<OwnerId> owners) {
        List<byte[]> prefixes = new ArrayList<>();
        List<Range> windows = new ArrayList<>();
        SpentOutputs.windows(Range.ALL, until.slot(), snapshot.tip().slot())
                .forEach((level, window) -> owners.forEach(owner -> {
                    prefixes.add(SpentOutputs.lifePrefix(owner, level));
                    windows.add(window);
                }));
        return LIVES.lanes(prefixes).stream()
                .map(lane -> lane.within(windows.get((int) lane.key())))
                .toList();
    }

    private boolean isAtTheTip() {
        return until.equals(snapshot.tip());
    }
}
