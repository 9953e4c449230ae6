package dev.kedge.store.history;

import static java.util.Objects.requireNonNull;

import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.Touch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The transactions that have one of some relations to some keys, however rare those are in their histories.
 *
 * <p>It starts with the whole histories, which is cheapest where most of their entries are wanted. Once a read drops over half of
 * its entries, it goes on with a lane for each set of relations that a key's runs have, and so passes over the runs with none wanted.
 */
final class SiftedHistory implements RowSource<Touch> {

    /** Each step is one descent of the B-tree, to the key's next larger set. */
    private static final String SETS_OF_RELATIONS = """
            WITH RECURSIVE sets(id, relations) AS (
                SELECT id, 0::bigint FROM unnest(?::bigint[]) id
                UNION ALL
                SELECT id, (SELECT history_relations(entries) FROM history_run
                            WHERE key_id + 0 = id AND history_relations(entries) > relations ORDER BY 1 LIMIT 1)
                FROM sets WHERE relations IS NOT NULL)
            SELECT id, relations FROM sets WHERE relations > 0""";

    private final Snapshot snapshot;
    private final Map<Long, Integer> bitsByKeyId;
    private final int wanted;
    private final List<Lane> others;
    private RowSource<Touch> source;
    private boolean foundFew;
    private boolean skipsRuns;

    /** The other lanes are merged in as they are. */
    SiftedHistory(Snapshot snapshot, Map<Long, Integer> bitsByKeyId, int wanted, List<Lane> others) {
        this.snapshot = snapshot;
        this.bitsByKeyId = bitsByKeyId;
        this.wanted = wanted;
        this.others = others;
        source = withOthers(History.lanes(bitsByKeyId));
    }

    @Override
    public Scan<Touch> scan(Range range, Direction direction, int entries) {
        if (foundFew && !skipsRuns) {
            source = withOthers(lanesByRelations());
            skipsRuns = true;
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

    private List<Lane> lanesByRelations() {
        Map<Integer, HistoryReader> readers = new HashMap<>();
        List<Lane> lanes = new ArrayList<>();
        for (Map.Entry<Long, Long> set : snapshot.fetch(
                Sql.of(SETS_OF_RELATIONS, Sql.array(bitsByKeyId.keySet())),
                row -> Map.entry(row.getLong(1), row.getLong(2)))) {
            int bits = requireNonNull(bitsByKeyId.get(set.getKey()));
            if ((set.getValue() & bits & wanted) != 0) {
                HistoryReader reader = readers.computeIfAbsent(bits, mask -> new HistoryReader(mask, mask & wanted));
                lanes.add(new Lane(reader, set.getKey(), set.getValue(), Range.ALL));
            }
        }
        return lanes;
    }
}
