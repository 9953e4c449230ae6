package dev.kedge.store.history;

import static java.util.Objects.requireNonNull;

import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.LabelledLeaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.read.Hit;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.LaneReader;
import dev.kedge.store.read.Lists;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The transactions that have one of some relations to some keys, however rare those are in their histories.
 *
 * <p>It starts with the whole histories, which is cheapest where most of their entries are wanted. Once a read drops over half of
 * its entries, it goes on with a lane for each label that a key's leaves have, and so passes over the leaves with none wanted.
 */
final class SiftedHistory implements RowSource<Touch> {
    private final Snapshot snapshot;
    private final Map<Long, Integer> bitsByKeyId;
    private final int wanted;
    private final List<Lane> others;
    private final LabelledLeaves labelled;
    private RowSource<Touch> source;
    private boolean foundFew;
    private boolean skipsLeaves;

    /** The other lanes are merged in as they are. */
    SiftedHistory(Snapshot snapshot, Map<Long, Integer> bitsByKeyId, int wanted, List<Lane> others) {
        this.snapshot = snapshot;
        this.bitsByKeyId = bitsByKeyId;
        this.wanted = wanted;
        this.others = others;
        labelled = new LabelledLeaves(snapshot, HistoryEntries.TREE);
        source = withOthers(History.lanes(bitsByKeyId));
    }

    @Override
    public Scan<Touch> scan(Range range, Direction direction, int entries) {
        if (foundFew && !skipsLeaves) {
            source = withOthers(
                    Stream.concat(lanesByLabel(), lanesOfSharedLeaves()).toList());
            skipsLeaves = true;
        }
        Scan<Touch> scan = source.scan(range, direction, entries);
        foundFew = scan.stoppedAt() != null && 2 * scan.rows().size() < entries;
        return scan;
    }

    private RowSource<Touch> withOthers(List<Lane> lanes) {
        return History.merge(
                        snapshot, Stream.concat(lanes.stream(), others.stream()).toList())
                .filter(touch -> (touch.relations() & wanted) != 0);
    }

    /** A lane's keys are the two fields of its label. */
    private Stream<Lane> lanesByLabel() {
        LaneReader reader = (same, lanes, direction, rows) -> () -> Lists.eachWith(
                lanes,
                labelled.first(lanes.stream().map(this::search).toList(), direction, rows).stream()
                        .map(snapshot.leaves()::counted)
                        .toList(),
                (lane, entry) -> HistoryEntries.hit(entry, bitsOf(lane)));
        return labelled
                .labelsAfter(bitsByKeyId.keySet().stream()
                        .map(HistoryEntries::prefixOf)
                        .toList())
                .stream()
                .map(FieldReader::new)
                .map(label -> new Lane(reader, label.number(), label.number(), Range.ALL))
                .filter(lane -> (lane.secondKey() & bitsOf(lane) & wanted) != 0);
    }

    /** A key's first and last leaf can have other keys too, and then have no label. */
    private Stream<Lane> lanesOfSharedLeaves() {
        LaneReader reader = (same, lanes, direction, rows) -> () -> {
            List<Stretch> whole = lanes.stream()
                    .map(lane -> Stretch.startingWith(HistoryEntries.prefixOf(lane.key())))
                    .toList();
            Iterator<List<byte[]>> atEnds =
                    snapshot.leaves().atEnds(HistoryEntries.TREE, whole).iterator();
            return lanes.stream()
                    .map(lane -> firstWanted(lane, atEnds.next(), direction, rows))
                    .toList();
        };
        return bitsByKeyId.keySet().stream().map(id -> new Lane(reader, id, 0, Range.ALL));
    }

    private List<Hit> firstWanted(Lane lane, List<byte[]> entries, Direction direction, int rows) {
        LabelledLeaves.Search search = search(lane);
        List<byte[]> first = entries.stream()
                .filter(search.wanted().and(search.stretch()::contains))
                .sorted(direction.of(Tree.ORDER))
                .limit(rows)
                .toList();
        return snapshot.leaves().counted(first).stream()
                .map(entry -> HistoryEntries.hit(entry, bitsOf(lane)))
                .toList();
    }

    private LabelledLeaves.Search search(Lane lane) {
        return new LabelledLeaves.Search(
                Fields.of(lane.key(), lane.secondKey()).done(),
                Stretch.ofTransactions(HistoryEntries.prefixOf(lane.key()), lane.range()),
                entry -> (HistoryEntries.relationsIn(entry) & bitsOf(lane) & wanted) != 0);
    }

    private int bitsOf(Lane lane) {
        return requireNonNull(bitsByKeyId.get(lane.key()));
    }
}
