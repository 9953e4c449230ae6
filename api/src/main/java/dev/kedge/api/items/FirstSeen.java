package dev.kedge.api.items;

import static java.util.Objects.requireNonNull;

import dev.kedge.query.scan.Row;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxPositions;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

@Doc("The transaction that first named it.")
public record FirstSeen(String tx, BlockReference block) {
    public static final String UNLESS_MATCHED = "Null on a matched index, which may lack an earlier one.";

    /** Renders rows that each need their transaction and block, with one query for all. */
    public static <R extends Row, I> List<I> withEach(
            Snapshot snapshot, List<R> rows, BiFunction<R, FirstSeen, I> item) {
        Map<Long, TxPositions.TxLocation> locations = TxPositions.locations(
                snapshot, rows.stream().map(row -> row.key().position()).toList());
        return rows.stream()
                .map(row -> {
                    TxPositions.TxLocation location =
                            requireNonNull(locations.get(row.key().position()));
                    return item.apply(
                            row, new FirstSeen(location.tx().hex(), BlockReference.of(snapshot, location.block())));
                })
                .toList();
    }

    /** Of a thing that strangers can name too. */
    public static @Nullable FirstSeen unlessMatched(Snapshot snapshot, Row row) {
        return snapshot.origin().matched()
                ? null
                : withEach(snapshot, List.of(row), (same, firstSeen) -> firstSeen)
                        .get(0);
    }
}
