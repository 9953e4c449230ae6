package dev.kedge.store.read;

import dev.kedge.store.sql.Pipeline;
import dev.kedge.store.sql.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Handles what was found for each of several lanes, which is a list for each. */
public final class Lists {
    private Lists() {}

    /** Turns each thing that was found into another, with the help of its lane. */
    public static <L, T, E> List<List<E>> eachWith(List<L> lanes, List<List<T>> found, BiFunction<L, T, E> turn) {
        return IntStream.range(0, lanes.size())
                .mapToObj(place -> found.get(place).stream()
                        .map(one -> turn.apply(lanes.get(place), one))
                        .toList())
                .toList();
    }

    /** Runs a statement in which each row starts with its lane's number, counted from 1. */
    static <E> Supplier<List<List<E>>> byLane(Pipeline database, Sql statement, int lanes, Sql.RowReader<E> reader) {
        Supplier<List<Map.Entry<Integer, E>>> rows =
                database.later(statement, row -> Map.entry(row.getInt(1) - 1, reader.read(row)));
        return () -> {
            List<List<E>> found =
                    Stream.<List<E>>generate(ArrayList::new).limit(lanes).toList();
            rows.get().forEach(row -> found.get(row.getKey()).add(row.getValue()));
            return found;
        };
    }
}
