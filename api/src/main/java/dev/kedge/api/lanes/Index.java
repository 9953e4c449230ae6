package dev.kedge.api.lanes;

import dev.kedge.api.paging.Direction;
import dev.kedge.api.paging.Range;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.Record;
import org.jooq.Select;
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
public record Index(
        Table<?> table,
        List<Field<? extends Number>> keys,
        Field<Long> position,
        @Nullable Field<Integer> ordinal,
        List<Field<?>> payload,
        Condition condition) {

    /** The columns of each row read, before the payload. */
    static final int LANE = 0;

    static final int POSITION = 1;
    static final int ORDINAL = 2;
    static final int PAYLOAD = 3;

    public static Index of(
            Table<?> table, Field<Long> position, @Nullable Field<Integer> ordinal, Field<?>... payload) {
        return new Index(table, List.of(), position, ordinal, List.of(payload), DSL.noCondition());
    }

    /** With one more leading column. */
    public Index by(Field<? extends Number> key) {
        return new Index(
                table,
                Stream.concat(keys.stream(), Stream.<Field<? extends Number>>of(key))
                        .toList(),
                position,
                ordinal,
                payload,
                condition);
    }

    public Index where(Condition more) {
        return new Index(table, keys, position, ordinal, payload, condition.and(more));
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

    /** The first rows of each numbered lane. A limit per lane keeps a busy key from being read to its end. */
    Select<Record> select(Map<Integer, Lane> lanes, Direction direction, int rowsPerLane) {
        Table<?> wanted = DSL.table(
                "unnest({0}, {1}, {2}, {3}, {4}, {5}, {6}) lane(n, key0, key1, from_position, from_ordinal, to_position, to_ordinal)",
                DSL.val(lanes.keySet().toArray(Integer[]::new)),
                array(lanes, Lane::key),
                array(lanes, Lane::secondKey),
                array(
                        lanes,
                        lane -> lane.range().from().position()
                                + (ordinal == null && lane.range().from().ordinal() > 0 ? 1 : 0)),
                array(lanes, lane -> lane.range().from().ordinal()),
                array(lanes, lane -> lane.range().to().position()),
                array(lanes, lane -> lane.range().to().ordinal()));

        List<Condition> conditions = new ArrayList<>(
                List.of(condition, DSL.condition("{0} BETWEEN lane.from_position AND lane.to_position", position)));
        for (int i = 0; i < keys.size(); i++) {
            conditions.add(DSL.condition("{0} = lane.key" + i, keys.get(i)));
        }
        List<Field<?>> columns =
                new ArrayList<>(List.of(position.as("c0"), (ordinal == null ? DSL.inline(0) : ordinal).as("c1")));
        payload.forEach(column -> columns.add(column.as("c" + columns.size())));
        List<SortField<?>> order = new ArrayList<>(List.of(direction.of(position)));
        if (ordinal != null) {
            conditions.add(DSL.condition(
                    "({0} > lane.from_position OR {1} >= lane.from_ordinal) AND ({0} < lane.to_position OR {1} <= lane.to_ordinal)",
                    position, ordinal));
            order.add(direction.of(ordinal));
        }
        Table<Record> first = DSL.select(columns)
                .from(table)
                .where(conditions)
                .orderBy(order)
                .limit(rowsPerLane)
                .asTable("hit");
        return DSL.select(List.of(DSL.field("lane.n", Integer.class)))
                .select(first.fields())
                .from(wanted, DSL.lateral(first));
    }

    private static Field<Long[]> array(Map<Integer, Lane> lanes, ToLongFunction<Lane> value) {
        return DSL.val(lanes.values().stream().map(value::applyAsLong).toArray(Long[]::new));
    }
}
