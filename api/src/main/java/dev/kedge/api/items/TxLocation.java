package dev.kedge.api.items;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.kedge.query.scan.Row;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxPositions;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A transaction and its block. An answer shows one whole only as a {@code firstSeen}, which names it in the API's description. */
@JsonTypeName("FirstSeen")
@Doc("The transaction that first named it.")
public record TxLocation(String tx, BlockReference block) {
    public static final String IF_KNOWN =
            "Null on a matched index, which may lack an earlier one, and where it has been pruned.";

    /** Renders rows that each need their transaction and block, with one query for all. */
    public static <R extends Row, I> List<I> withEach(
            Snapshot snapshot, List<R> rows, BiFunction<R, TxLocation, I> item) {
        Map<Long, TxLocation> locations = TxPositions.locations(
                snapshot,
                rows.stream().map(row -> row.key().position()).toList(),
                (tx, block) -> new TxLocation(tx.hex(), BlockReference.of(snapshot, block)));
        return rows.stream()
                .map(row ->
                        item.apply(row, requireNonNull(locations.get(row.key().position()))))
                .toList();
    }

    /** Looks up the locations of these rows with the request's next round trip. */
    public static void expect(Snapshot snapshot, List<? extends Row> rows) {
        TxPositions.expectLocations(
                snapshot, rows.stream().map(row -> row.key().position()).toList());
    }

    public static TxLocation of(Snapshot snapshot, Row row) {
        return withEach(snapshot, List.of(row), (same, location) -> location).get(0);
    }

    /** Where a datum or a script was first seen. Null on a matched index, since a stranger may have named it earlier. */
    public static @Nullable TxLocation ifKnownAsFirst(Snapshot snapshot, Row row, boolean isFirst) {
        return isFirst && snapshot.coverage().hasEverySubject() ? of(snapshot, row) : null;
    }
}
