package dev.kedge.store.read;

import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Merges any number of lanes into chain order, each place once. */
public record Merge(Snapshot snapshot, List<Lane> lanes) implements RowSource<Hit> {
    @Override
    public Scan<Hit> scan(Range range, Direction direction, int entries) {
        List<Lane> open = lanes.stream()
                .map(lane -> lane.within(range))
                .filter(lane -> !lane.range().isEmpty())
                .toList();
        return Scan.of(new OneWay(snapshot, direction).first(open, entries), entries);
    }

    private record OneWay(Snapshot snapshot, Direction direction) implements OrderedMerge<Lane, Hit> {
        @Override
        public Comparator<Hit> order() {
            return direction.of(Comparator.comparing(Hit::key));
        }

        @Override
        public Object treeOf(Lane lane) {
            return lane.reader();
        }

        @Override
        public Supplier<List<List<Hit>>> read(List<Lane> lanes, int share) {
            return lanes.get(0).reader().first(snapshot, lanes, direction, share);
        }

        @Override
        public Lane past(Lane lane, Hit hit, @Nullable Hit last) {
            Range left = lane.range().past(hit.key(), direction);
            return lane.within(last == null ? left : left.upTo(last.key(), direction));
        }

        @Override
        public Hit either(Hit one, Hit other) {
            return one.adding(other);
        }
    }
}
