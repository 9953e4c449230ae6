package dev.kedge.api.rows;

import static dev.kedge.schema.jooq.Tables.TX;
import static dev.kedge.schema.jooq.Tables.TX_CBOR;

import dev.kedge.api.paging.RowKey;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jooq.impl.DSL;

/** Reads transactions, and single outputs, back out of their stored bytes. */
public final class TxBytes {
    /** How many transactions to hold decoded at a time. */
    static final int AT_ONCE = 100;

    /** Where an output lies in the transaction at a position. */
    public record Slice(RowKey output, int start, int length) {}

    private TxBytes() {}

    public static Map<Long, Transaction> at(Snapshot snapshot, Collection<Long> positions) {
        return snapshot.sql()
                .select(TX.POSITION, TX.HASH, TX_CBOR.CBOR)
                .from(TX)
                .join(TX_CBOR)
                .on(TX_CBOR.POSITION.eq(TX.POSITION))
                .where(Snapshot.among(TX.POSITION, positions))
                .fetchMap(TX.POSITION, row -> Transaction.decode(row.value3(), new Hash(row.value2())));
    }

    /** Reads no more of each transaction than the output. */
    public static Map<RowKey, Output> outputs(Snapshot snapshot, List<Slice> slices) {
        if (slices.isEmpty()) {
            return Map.of();
        }
        Map<RowKey, Output> outputs = new HashMap<>();
        snapshot.sql()
                .resultQuery(
                        """
                        SELECT n::int, substring(cbor FROM start + 1 FOR length)
                        FROM unnest({0}, {1}, {2}) WITH ORDINALITY wanted(position, start, length, n) JOIN tx_cbor USING (position)""",
                        DSL.val(slices.stream()
                                .map(slice -> slice.output().position())
                                .toArray(Long[]::new)),
                        DSL.val(slices.stream().map(Slice::start).toArray(Integer[]::new)),
                        DSL.val(slices.stream().map(Slice::length).toArray(Integer[]::new)))
                .forEach(row -> {
                    RowKey key = slices.get(row.get(0, Integer.class) - 1).output();
                    outputs.put(key, Output.decode(key.ordinal(), Span.of(row.get(1, byte[].class))));
                });
        return outputs;
    }

    /** Spent or not. Those that the ledger never created, or that a partial index lacks, are left out. */
    public static Map<OutputRef, Output> resolve(Snapshot snapshot, Collection<OutputRef> refs) {
        // A copy, so that the rest of the transaction can be freed.
        return resolve(
                snapshot,
                refs,
                output -> Output.decode(output.index(), Span.of(output.cbor().copy())));
    }

    static <T> Map<OutputRef, T> resolve(Snapshot snapshot, Collection<OutputRef> refs, Function<Output, T> kept) {
        Map<Hash, List<OutputRef>> byTx = refs.stream().collect(Collectors.groupingBy(OutputRef::tx));
        List<Long> positions = List.copyOf(snapshot.positionsOf(byTx.keySet()).values());
        Map<OutputRef, T> outputs = new HashMap<>();
        for (int from = 0; from < positions.size(); from += AT_ONCE) {
            for (Transaction tx : at(snapshot, positions.subList(from, Math.min(positions.size(), from + AT_ONCE)))
                    .values()) {
                for (OutputRef ref : byTx.getOrDefault(tx.hash(), List.of())) {
                    tx.produced(ref.index()).ifPresent(output -> outputs.put(ref, kept.apply(output)));
                }
            }
        }
        return outputs;
    }
}
