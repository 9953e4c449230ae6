package dev.kedge.store.read;

import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.store.sql.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.SortField;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * A database index that gives rows in chain order once its leading columns are fixed.
 *
 * @param keys those columns: none, one or two
 * @param ordinal null where a transaction has one row
 * @param payload what to read besides the order. Indexes that are merged read the same columns.
 * @param condition what makes a partial index usable
 */
public record OrderedIndex(
        Table<?> table,
        List<Field<? extends Number>> keys,
        Field<Long> position,
        @Nullable Field<Integer> ordinal,
        List<Field<?>> payload,
        Condition condition)
        implements LaneReader {

    public static OrderedIndex of(
            Table<?> table, Field<Long> position, @Nullable Field<Integer> ordinal, Field<?>... payload) {
        return new OrderedIndex(table, List.of(), position, ordinal, List.of(payload), DSL.noCondition());
    }

    public static <T> SortField<T> sorted(Field<T> column, Direction direction) {
        return direction == Direction.ASCENDING ? column.asc() : column.desc();
    }

    /** With one more leading column. */
    public OrderedIndex by(Field<? extends Number> key) {
        return new OrderedIndex(
                table,
                Stream.concat(keys.stream(), Stream.<Field<? extends Number>>of(key))
                        .toList(),
                position,
                ordinal,
                payload,
                condition);
    }

    public OrderedIndex where(Condition more) {
        return new OrderedIndex(table, keys, position, ordinal, payload, condition.and(more));
    }

    /** All of it, where it has no leading column. */
    public Lane lane() {
        return lane(0, 0, Range.ALL);
    }

    public Lane lane(long key, long secondKey, Range range) {
        return new Lane(this, key, secondKey, range);
    }

    public List<Lane> lanes(Collection<Long> keys) {
        return keys.stream().map(key -> lane(key, 0, Range.ALL)).toList();
    }

    @Override
    public boolean hasOrdinals() {
        return ordinal != null;
    }

    @Override
    public int payloadColumns() {
        return payload.size();
    }

    @Override
    public Sql first(Direction direction, int rows) {
        List<Condition> conditions = new ArrayList<>(
                List.of(condition, DSL.condition("{0} BETWEEN lane.from_position AND lane.to_position", position)));
        for (int i = 0; i < keys.size(); i++) {
            conditions.add(DSL.condition("{0} = lane.key" + i, keys.get(i)));
        }
        List<Field<?>> columns =
                new ArrayList<>(List.of(position.as("c0"), (ordinal == null ? DSL.inline(0) : ordinal).as("c1")));
        payload.forEach(column -> columns.add(column.as("c" + columns.size())));
        List<SortField<?>> order = new ArrayList<>(List.of(sorted(position, direction)));
        if (ordinal != null) {
            conditions.add(DSL.condition(
                    "({0} > lane.from_position OR {1} >= lane.from_ordinal) AND ({0} < lane.to_position OR {1} <= lane.to_ordinal)",
                    position, ordinal));
            order.add(sorted(ordinal, direction));
        }
        return Sql.of(
                DSL.select(columns).from(table).where(conditions).orderBy(order).limit(rows));
    }
}
