package dev.kedge.store.transactions;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.read.PageBytes;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads transactions back out of their stored bytes. Decoded they can take forty times the room, so that is done one at a time. */
public final class TxBytes {
    /** How many transactions' bytes to hold at a time. */
    static final int AT_ONCE = 100;

    /** A transaction that has not been decoded. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Stored(long position, Hash hash, boolean valid, byte[] cbor) {
        public Transaction decode() {
            return Transaction.decode(cbor, hash);
        }
    }

    private TxBytes() {}

    /** The transactions at these positions, in the same order, each fetched and decoded when it is reached. */
    public static Iterator<Transaction> at(Snapshot snapshot, List<Long> positions) {
        return at(snapshot, positions, Stored::decode);
    }

    /** The transactions at these positions in the same order, until they fill {@link PageBytes a page}. */
    public static List<Stored> first(Snapshot snapshot, List<Long> positions) {
        return PageBytes.first(at(snapshot, positions, stored -> stored), stored -> stored.cbor().length);
    }

    /**
     * What is wanted of each of these outputs, spent or not. Those that the ledger never created, or that a partial index lacks,
     * are left out. It decodes their whole transactions, where {@link OutputSlice} decodes the outputs alone.
     */
    public static <T> Map<OutputRef, T> resolve(
            Snapshot snapshot, Collection<OutputRef> refs, Function<Output, T> wanted) {
        Map<Hash, List<OutputRef>> byTx = refs.stream().collect(Collectors.groupingBy(OutputRef::tx));
        Map<OutputRef, T> outputs = new HashMap<>();
        if (!byTx.isEmpty()) {
            at(snapshot, List.copyOf(TxPositions.of(snapshot, byTx.keySet()).values()))
                    .forEachRemaining(tx -> {
                        for (OutputRef ref : byTx.getOrDefault(tx.hash(), List.of())) {
                            tx.produced(ref.index()).ifPresent(output -> outputs.put(ref, wanted.apply(output)));
                        }
                    });
        }
        return outputs;
    }

    private static <T> Iterator<T> at(Snapshot snapshot, List<Long> positions, Function<Stored, T> wanted) {
        return new Iterator<>() {
            private final Map<Long, Stored> fetched = new HashMap<>();
            private int next;

            @Override
            public boolean hasNext() {
                return next < positions.size();
            }

            @Override
            public T next() {
                if (next % AT_ONCE == 0) {
                    fetched.clear();
                    fetch(snapshot, positions.subList(next, Math.min(positions.size(), next + AT_ONCE)))
                            .forEach(stored -> fetched.put(stored.position(), stored));
                }
                return wanted.apply(requireNonNull(fetched.get(positions.get(next++))));
            }
        };
    }

    private static List<Stored> fetch(Snapshot snapshot, List<Long> positions) {
        return snapshot.fetch(
                Sql.of(
                        "SELECT position, hash, valid, " + StoredCbor.COLUMNS
                                + " FROM tx JOIN tx_cbor USING (position) WHERE position = ANY(?::bigint[])",
                        Sql.array(positions)),
                row -> new Stored(
                        row.getLong(1), new Hash(row.getBytes(2)), row.getBoolean(3), StoredCbor.read(row, 4)));
    }
}
