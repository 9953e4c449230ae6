package dev.kedge.store.read;

import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.sql.Sql;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A B-tree that gives rows in chain order once its leading columns are fixed. Each part is SQL.
 *
 * @param ordinal null where a transaction has one row
 * @param payload the columns to read besides the order, if any. Indexes that are merged read the same ones.
 * @param condition fixes the leading columns, and makes a partial index usable
 * @param keys how many leading columns a lane gives: none, one or two
 */
public record OrderedIndex(
        Sql table, String position, @Nullable String ordinal, String payload, Sql condition, int keys)
        implements LaneReader {
    private static final String LANES = """
            SELECT lane.n, hit.* FROM unnest(?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[])
                WITH ORDINALITY lane(key0, key1, from_position, from_ordinal, to_position, to_ordinal, n)""";

    public static OrderedIndex of(String table, @Nullable String ordinal, String payload) {
        return of(Sql.of(table), "position", ordinal, payload);
    }

    public static OrderedIndex of(Sql table, String position, @Nullable String ordinal, String payload) {
        return new OrderedIndex(
                table,
                position,
                ordinal,
                payload,
                Sql.of(position + " BETWEEN lane.from_position AND lane.to_position"),
                0);
    }

    /** Adds a leading column. */
    public OrderedIndex by(String key) {
        return new OrderedIndex(
                table, position, ordinal, payload, condition.then(" AND " + key + " = lane.key" + keys), keys + 1);
    }

    public OrderedIndex where(String more, Object... values) {
        return new OrderedIndex(table, position, ordinal, payload, condition.then(" AND ", Sql.of(more, values)), keys);
    }

    /** The whole of an index that has no leading column. */
    public Lane lane() {
        return lane(0, 0, Range.ALL);
    }

    public Lane lane(long key, long secondKey, Range range) {
        return new Lane(this, key, secondKey, range);
    }

    public List<Lane> lanes(Collection<Long> keys) {
        return keys.stream().distinct().map(key -> lane(key, 0, Range.ALL)).toList();
    }

    @Override
    public Supplier<List<List<Hit>>> first(Snapshot snapshot, List<Lane> lanes, Direction direction, int rows) {
        List<RowKey> starts = lanes.stream().map(lane -> lane.range().from()).toList();
        Sql query = Sql.of(
                        LANES,
                        Sql.array(lanes, Lane::key),
                        Sql.array(lanes, Lane::secondKey),
                        Sql.array(starts, from -> from.position() + (ordinal == null && from.ordinal() > 0 ? 1 : 0)),
                        Sql.array(starts, RowKey::ordinal),
                        Sql.array(lanes, lane -> lane.range().to().position()),
                        Sql.array(lanes, lane -> lane.range().to().ordinal()))
                .then(", LATERAL (", firstOfLane(direction, rows))
                .then(") hit");
        return Lists.byLane(snapshot, query, lanes.size(), Hit::new);
    }

    /** Each row is a position, an ordinal and then the payload. */
    private Sql firstOfLane(Direction direction, int rows) {
        String columns =
                position + ", " + (ordinal == null ? "0" : ordinal) + (payload.isEmpty() ? "" : ", " + payload);
        String order = ordinal == null
                ? " ORDER BY 1 " + direction.keyword()
                : " AND (%1$s > lane.from_position OR %2$s >= lane.from_ordinal) AND (%1$s < lane.to_position OR %2$s <= lane.to_ordinal) ORDER BY 1 %3$s, 2 %3$s"
                        .formatted(position, ordinal, direction.keyword());
        return Sql.of("SELECT " + columns)
                .then(" FROM ", table)
                .then(" WHERE ", condition)
                .then(order, Sql.of(" LIMIT ?", rows));
    }
}
