package dev.kedge.store.read;

import static java.util.Objects.requireNonNull;

import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * Merges any number of lanes into chain order, each place once.
 *
 * <p>It first takes a small share from every lane, and then more from those alone that could still be among the first
 * entries. So its work follows the entries asked for and the number of lanes, however long any lane is.
 */
public record Merge(Snapshot snapshot, List<Lane> lanes) implements RowSource<Hit> {
    /** A row of the lane with this number. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Entry(int lane, RowKey key, Object[] payload) {
        static Entry of(ResultSet row, int payloadColumns) throws SQLException {
            Object[] payload = new Object[payloadColumns];
            for (int i = 0; i < payloadColumns; i++) {
                payload[i] = row.getObject(4 + i);
            }
            return new Entry(row.getInt(1), new RowKey(row.getLong(2), row.getInt(3)), payload);
        }
    }

    @Override
    public Scan<Hit> scan(Range range, Direction direction, int entries) {
        NavigableMap<RowKey, Hit> first = new TreeMap<>(direction.of(Comparator.<RowKey>naturalOrder()));
        List<Lane> open = lanes.stream()
                .map(lane -> lane.within(range))
                .filter(lane -> !lane.range().isEmpty())
                .toList();
        for (int share = 1; !open.isEmpty(); ) {
            share = Math.min(entries, Math.max(2 * share, 2 * entries / open.size()));
            List<Lane> unfinished = read(open, direction, share, first);
            while (first.size() > entries) {
                first.pollLastEntry();
            }
            Range stillWanted = first.size() == entries ? range.upTo(first.lastKey(), direction) : range;
            open = unfinished.stream()
                    .map(lane -> lane.within(stillWanted))
                    .filter(lane -> !lane.range().isEmpty())
                    .toList();
        }
        return new Scan<>(List.copyOf(first.values()), first.size() == entries ? first.lastKey() : null);
    }

    /** Returns what is left of each lane that filled its share. */
    private List<Lane> read(List<Lane> open, Direction direction, int share, NavigableMap<RowKey, Hit> hits) {
        int[] counts = new int[open.size()];
        Range[] left = open.stream().map(Lane::range).toArray(Range[]::new);
        int columns = open.get(0).reader().payloadColumns();
        for (Entry entry : snapshot.fetch(select(open, direction, share), row -> Entry.of(row, columns))) {
            hits.computeIfAbsent(entry.key(), Hit::new).add(entry.payload());
            counts[entry.lane()]++;
            left[entry.lane()] = left[entry.lane()].past(entry.key(), direction);
        }
        return IntStream.range(0, open.size())
                .filter(lane -> counts[lane] == share)
                .mapToObj(lane -> open.get(lane).within(left[lane]))
                .toList();
    }

    private static Sql select(List<Lane> open, Direction direction, int share) {
        List<LaneReader> readers = new ArrayList<>();
        IdentityHashMap<LaneReader, Map<Integer, Lane>> numbered = new IdentityHashMap<>();
        for (int i = 0; i < open.size(); i++) {
            numbered.computeIfAbsent(open.get(i).reader(), reader -> {
                        readers.add(reader);
                        return new LinkedHashMap<>();
                    })
                    .put(i, open.get(i));
        }
        return readers.stream()
                .map(reader -> select(reader, requireNonNull(numbered.get(reader)), direction, share))
                .reduce((one, other) -> one.then(" UNION ALL ", other))
                .orElseThrow();
    }

    /** The first rows of each numbered lane. A limit per lane keeps a busy key from being read to its end. */
    private static Sql select(LaneReader reader, Map<Integer, Lane> lanes, Direction direction, int share) {
        return Sql.of(
                        """
                        SELECT lane.n, hit.* FROM unnest(?::int[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[])
                            lane(n, key0, key1, from_position, from_ordinal, to_position, to_ordinal)""",
                        lanes.keySet().stream().mapToInt(Integer::intValue).toArray(),
                        array(lanes, Lane::key),
                        array(lanes, Lane::secondKey),
                        array(
                                lanes,
                                lane -> lane.range().from().position()
                                        + (!reader.hasOrdinals()
                                                        && lane.range().from().ordinal() > 0
                                                ? 1
                                                : 0)),
                        array(lanes, lane -> lane.range().from().ordinal()),
                        array(lanes, lane -> lane.range().to().position()),
                        array(lanes, lane -> lane.range().to().ordinal()))
                .then(", LATERAL (", reader.first(direction, share))
                .then(") hit");
    }

    private static long[] array(Map<Integer, Lane> lanes, ToLongFunction<Lane> value) {
        return lanes.values().stream().mapToLong(value).toArray();
    }
}
