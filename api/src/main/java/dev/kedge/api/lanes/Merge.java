package dev.kedge.api.lanes;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.paging.Direction;
import dev.kedge.api.paging.Range;
import dev.kedge.api.paging.RowKey;
import dev.kedge.api.paging.Source;
import dev.kedge.api.store.Snapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jooq.Record;
import org.jooq.Select;

/**
 * Merges any number of lanes into chain order, each place once.
 *
 * <p>It first takes a small share from every lane, and then more from those alone that could still be among the first
 * entries. So its work follows the entries asked for and the number of lanes, however long any lane is.
 */
public record Merge(Snapshot snapshot, List<Lane> lanes) implements Source<Hit> {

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
        for (Record entry : snapshot.sql().fetch(select(open, direction, share))) {
            int lane = (Integer) entry.get(Index.LANE);
            RowKey key = new RowKey((Long) entry.get(Index.POSITION), (Integer) entry.get(Index.ORDINAL));
            hits.computeIfAbsent(key, Hit::new).add(entry);
            counts[lane]++;
            left[lane] = left[lane].past(key, direction);
        }
        return IntStream.range(0, open.size())
                .filter(lane -> counts[lane] == share)
                .mapToObj(lane -> open.get(lane).within(left[lane]))
                .toList();
    }

    private static Select<Record> select(List<Lane> open, Direction direction, int share) {
        List<Index> indexes = new ArrayList<>();
        IdentityHashMap<Index, Map<Integer, Lane>> numbered = new IdentityHashMap<>();
        for (int i = 0; i < open.size(); i++) {
            numbered.computeIfAbsent(open.get(i).index(), index -> {
                        indexes.add(index);
                        return new LinkedHashMap<>();
                    })
                    .put(i, open.get(i));
        }
        return indexes.stream()
                .map(index -> index.select(requireNonNull(numbered.get(index)), direction, share))
                .reduce(Select::unionAll)
                .orElseThrow();
    }
}
