package dev.kedge.api.v1;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.http.BlockReference;
import dev.kedge.api.http.Doc;
import dev.kedge.api.paging.Row;
import dev.kedge.api.store.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

@Doc("The transaction that first named it.")
public record FirstSeen(String tx, BlockReference block) {

    /** Renders rows that each need their transaction and block, with one query for all. */
    static <R extends Row, I> List<I> withEach(Snapshot snapshot, List<R> rows, BiFunction<R, FirstSeen, I> item) {
        Map<Long, Snapshot.Place> places =
                snapshot.places(rows.stream().map(row -> row.key().position()).toList());
        return rows.stream()
                .map(row -> {
                    Snapshot.Place place = requireNonNull(places.get(row.key().position()));
                    return item.apply(row, new FirstSeen(place.tx().hex(), snapshot.reference(place.block())));
                })
                .toList();
    }
}
