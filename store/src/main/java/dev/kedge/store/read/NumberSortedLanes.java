package dev.kedge.store.read;

import dev.kedge.query.list.FilteredList;
import dev.kedge.query.scan.Direction;
import dev.kedge.store.sql.Sql;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The rows of some keys in a B-tree whose value is a number, and whose place is a position and an ordinal.
 *
 * @param keys the values of {@code lane.key}
 * @param row reads a lane's number and then the tree's columns
 */
public record NumberSortedLanes<R>(SortedTree tree, List<Long> keys, Sql.RowReader<R> row) implements SortedLanes<R> {
    private static final String NEXT = """
            SELECT lane.n, hit.* FROM (SELECT *, ?::int AS share FROM unnest(?::bigint[], ?::text[]::numeric[], ?::bigint[], ?::int[])
                WITH ORDINALITY given(key, at_value, at_position, at_ordinal, n)) lane, LATERAL (%s) hit""";

    @Override
    public int count() {
        return keys.size();
    }

    @Override
    public Supplier<List<List<R>>> next(
            Snapshot snapshot, List<After> lanes, Direction byValue, Direction byPlace, int rows) {
        Sql query = Sql.of(
                NEXT.formatted(tree.next("lane.at_value", "lane.at_position, lane.at_ordinal", byValue, byPlace)),
                rows,
                Sql.array(lanes, after -> keys.get(after.lane())),
                lanes.stream().map(after -> spell(after.value())).toArray(String[]::new),
                Sql.array(lanes, after -> after.place().position()),
                Sql.ints(lanes, after -> after.place().ordinal()));
        return Lists.byLane(snapshot, query, lanes.size(), row);
    }

    private static String spell(byte @Nullable [] value) {
        return value == null ? "1e100" : FilteredList.numberIn(value).toString();
    }
}
