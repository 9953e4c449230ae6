package dev.kedge.api.rows;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.paging.PageBytes;
import dev.kedge.api.paging.Row;
import dev.kedge.api.paging.RowKey;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A transaction decoded from its stored bytes.
 *
 * @param consumed in the order written, if they were asked for. Those older than a partial index are left out.
 */
public record LoadedTx(RowKey key, Transaction tx, Map<OutputRef, Output> consumed) implements Row {
    private static final int INPUTS_AT_ONCE = 400;

    /** The transactions of the first rows, in the same order: of all, unless they fill {@link PageBytes a page} before. */
    public static List<LoadedTx> first(Snapshot snapshot, List<? extends Row> rows, boolean withConsumed) {
        List<LoadedTx> loaded = new ArrayList<>();
        PageBytes page = new PageBytes();
        Deque<LoadedTx> decoded = new ArrayDeque<>();
        while (loaded.size() < rows.size() && !page.isFull()) {
            if (decoded.isEmpty()) {
                decoded.addAll(of(
                        snapshot, rows.subList(loaded.size(), Math.min(rows.size(), loaded.size() + TxBytes.AT_ONCE))));
            }
            for (LoadedTx next : withConsumed ? takeWithInputs(snapshot, decoded) : List.of(decoded.remove())) {
                if (!page.isFull()) {
                    loaded.add(next);
                    page.add(next.size());
                }
            }
        }
        return loaded;
    }

    /** Of all these rows, without what they consumed. */
    static List<LoadedTx> of(Snapshot snapshot, List<? extends Row> rows) {
        Map<Long, Transaction> decoded = TxBytes.at(
                snapshot, rows.stream().map(row -> row.key().position()).toList());
        return rows.stream()
                .map(row -> new LoadedTx(
                        row.key(), requireNonNull(decoded.get(row.key().position())), Map.of()))
                .toList();
    }

    /** Takes at least one. */
    private static List<LoadedTx> takeWithInputs(Snapshot snapshot, Deque<LoadedTx> from) {
        List<LoadedTx> taken = new ArrayList<>();
        List<OutputRef> inputs = new ArrayList<>();
        do {
            inputs.addAll(from.element().tx.consumes());
            taken.add(from.remove());
        } while (!from.isEmpty() && inputs.size() + from.element().tx.consumes().size() <= INPUTS_AT_ONCE);
        Map<OutputRef, Output> resolved = TxBytes.resolve(snapshot, inputs);
        return taken.stream()
                .map(bare -> {
                    Map<OutputRef, Output> consumed = new LinkedHashMap<>();
                    bare.tx.consumes().stream()
                            .filter(resolved::containsKey)
                            .forEach(ref -> consumed.put(ref, requireNonNull(resolved.get(ref))));
                    return new LoadedTx(bare.key, bare.tx, consumed);
                })
                .toList();
    }

    private long size() {
        return tx.cbor().length
                + consumed.values().stream()
                        .mapToLong(output -> output.cbor().length())
                        .sum();
    }
}
