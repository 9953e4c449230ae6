package dev.kedge.store.read;

import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Merges any number of lanes into chain order, each place once. */
public record Merge(Snapshot snapshot, List<Lane> lanes) implements RowSource<Hit> {
    private static final String LANES = """
            SELECT lane.n, hit.* FROM unnest(?::int[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[])
                lane(n, key0, key1, from_position, from_ordinal, to_position, to_ordinal)""";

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
        public Sql select(int[] numbers, List<Lane> lanes, int share) {
            LaneReader reader = lanes.get(0).reader();
            List<RowKey> starts =
                    lanes.stream().map(lane -> lane.range().from()).toList();
            return Sql.of(
                            LANES,
                            numbers,
                            Sql.array(lanes, Lane::key),
                            Sql.array(lanes, Lane::secondKey),
                            Sql.array(
                                    starts,
                                    from -> from.position() + (!reader.hasOrdinals() && from.ordinal() > 0 ? 1 : 0)),
                            Sql.array(starts, RowKey::ordinal),
                            Sql.array(lanes, lane -> lane.range().to().position()),
                            Sql.array(lanes, lane -> lane.range().to().ordinal()))
                    .then(", LATERAL (", reader.first(direction, share))
                    .then(") hit");
        }

        @Override
        public Hit entry(ResultSet row) throws SQLException {
            return new Hit(row);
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
