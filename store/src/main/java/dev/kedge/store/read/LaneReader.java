package dev.kedge.store.read;

import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/** How the rows of lanes are read from the database. */
public interface LaneReader {
    /** The first rows of each lane, in the order of the lanes; fewer only if it has no more. */
    Supplier<List<List<Hit>>> first(Snapshot snapshot, List<Lane> lanes, Direction direction, int rows);

    /** Makes a lane of rows that are few enough to be read all at once. */
    static Lane of(Supplier<List<Hit>> all) {
        LaneReader reader = (snapshot, lanes, direction, rows) -> () -> {
            List<Hit> sorted = all.get().stream()
                    .sorted(direction.of(Comparator.comparing(Hit::key)))
                    .toList();
            return lanes.stream()
                    .map(lane -> sorted.stream()
                            .filter(hit -> lane.range().contains(hit.key()))
                            .limit(rows)
                            .toList())
                    .toList();
        };
        return new Lane(reader, 0, 0, Range.ALL);
    }
}
