package dev.kedge.store.read;

import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.store.sql.Sql;
import java.util.Collection;
import java.util.List;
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
    public boolean hasOrdinals() {
        return ordinal != null;
    }

    @Override
    public Sql first(Direction direction, int rows) {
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
