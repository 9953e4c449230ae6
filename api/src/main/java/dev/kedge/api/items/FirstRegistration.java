package dev.kedge.api.items;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.query.scan.Row;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxPositions;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

@Doc("Where it was first registered.")
public record FirstRegistration(
        @Doc("Null if a network's genesis registers it.") @Nullable
        String tx,

        BlockReference block) {
    /** Renders rows that are listed at their first registrations, with two queries for all. */
    static <R extends Row, I> List<I> withEach(
            Snapshot snapshot, List<R> rows, BiFunction<R, FirstRegistration, I> item) {
        Map<Long, Hash> hashes = TxPositions.hashesAt(
                snapshot,
                rows.stream()
                        .filter(row -> row.key().slot() != Point.GENESIS_SLOT)
                        .map(row -> row.key().position())
                        .toList());
        return RowBlocks.withEach(
                snapshot,
                rows,
                (row, block) -> item.apply(
                        row,
                        new FirstRegistration(
                                Objects.toString(hashes.get(row.key().position()), null), block)));
    }
}
