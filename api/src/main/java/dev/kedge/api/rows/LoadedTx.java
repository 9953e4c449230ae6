package dev.kedge.api.rows;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.paging.Row;
import dev.kedge.api.paging.RowKey;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A transaction decoded from its stored bytes.
 *
 * @param consumed in the order written, if they were asked for. Those older than a partial index are left out.
 */
public record LoadedTx(RowKey key, Transaction tx, Map<OutputRef, Output> consumed) implements Row {

    /** The transaction of each row, in the same order. */
    public static List<LoadedTx> of(Snapshot snapshot, List<? extends Row> rows, boolean withConsumed) {
        Map<Long, Transaction> decoded = TxBytes.at(
                snapshot, rows.stream().map(row -> row.key().position()).toList());
        Map<OutputRef, Output> resolved = withConsumed
                ? TxBytes.resolve(
                        snapshot,
                        decoded.values().stream()
                                .flatMap(tx -> tx.consumes().stream())
                                .toList())
                : Map.of();
        return rows.stream()
                .map(row -> {
                    Transaction tx = requireNonNull(decoded.get(row.key().position()));
                    Map<OutputRef, Output> consumed = new LinkedHashMap<>();
                    tx.consumes().stream()
                            .filter(resolved::containsKey)
                            .forEach(ref -> consumed.put(ref, requireNonNull(resolved.get(ref))));
                    return new LoadedTx(row.key(), tx, consumed);
                })
                .toList();
    }
}
