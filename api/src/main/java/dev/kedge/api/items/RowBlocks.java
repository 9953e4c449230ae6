package dev.kedge.api.items;

import static java.util.Objects.requireNonNull;

import dev.kedge.query.scan.Row;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** Finds the blocks of rows that belong to no transaction. */
final class RowBlocks {
    private RowBlocks() {}

    /** Renders rows that each need their block, with one query for all. */
    static <R extends Row, I> List<I> withEach(Snapshot snapshot, List<R> rows, BiFunction<R, BlockReference, I> item) {
        Map<Long, BlockRow> blocks =
                BlockRow.at(snapshot, rows.stream().map(row -> row.key().slot()).toList());
        return rows.stream()
                .map(row -> item.apply(
                        row,
                        BlockReference.of(
                                snapshot,
                                requireNonNull(blocks.get(row.key().slot())).block())))
                .toList();
    }
}
