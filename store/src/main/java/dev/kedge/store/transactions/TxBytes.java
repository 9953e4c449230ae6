package dev.kedge.store.transactions;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.outputs.OutputSlice;
import dev.kedge.store.read.Lookup;
import dev.kedge.store.read.PageBytes;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads transactions back out of their stored bytes. Decoded they can take forty times the room, so that is done one at a time. */
public final class TxBytes {
    /** How many transactions' bytes to hold at a time. */
    static final int AT_ONCE = 100;

    private static final String SELECT = "SELECT position, hash, valid, " + StoredCbor.COLUMNS + " FROM ";

    private static final Lookup<Long, Stored> AT = new Lookup<>(
            AT_ONCE,
            (snapshot, positions) -> snapshot.mapLater(
                    Sql.of(
                            SELECT + "tx JOIN tx_cbor USING (position) WHERE position = ANY(?::bigint[])",
                            Sql.array(positions)),
                    row -> row.getLong(1),
                    TxBytes::read));

    private static final Lookup<Hash, Stored> NAMED = new Lookup<>(
            AT_ONCE,
            (snapshot, hashes) -> snapshot.mapLater(
                    Sql.of(
                            SELECT
                                    + "unnest(?::bytea[]) wanted(hash) JOIN tx USING (hash) JOIN tx_cbor USING (position)",
                            Sql.bytes(hashes)),
                    row -> new Hash(row.getBytes(2)),
                    row -> remember(snapshot, read(row))));

    /** A transaction that has not been decoded. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Stored(long position, Hash hash, boolean valid, byte[] cbor) {
        public Transaction decode() {
            return Transaction.decode(cbor, hash);
        }
    }

    private TxBytes() {}

    /** Fetches the first of these with the request's next round trip. */
    public static void expect(Snapshot snapshot, List<Long> positions) {
        AT.expect(snapshot, positions.subList(0, Math.min(positions.size(), AT_ONCE)));
    }

    /** Fetches these with the request's next round trip, if they are few. */
    public static void expectIfFew(Snapshot snapshot, List<Long> positions) {
        if (positions.size() <= AT_ONCE) {
            AT.expect(snapshot, positions);
        }
    }

    /** The same by their hashes. */
    public static void expectNamed(Snapshot snapshot, Set<Hash> hashes) {
        if (hashes.size() < AT_ONCE) {
            NAMED.expect(snapshot, hashes);
        }
    }

    /** The transactions at these positions, if the request has them all at hand. */
    public static Optional<Map<Long, Stored>> atHand(Snapshot snapshot, List<Long> positions) {
        return AT.hasAskedFor(snapshot, positions) ? Optional.of(AT.all(snapshot, positions)) : Optional.empty();
    }

    /** The transactions at a few positions, without those that have been pruned. */
    public static Map<Long, Stored> kept(Snapshot snapshot, List<Long> positions) {
        return AT.all(snapshot, positions);
    }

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
        List<Hash> creators = List.copyOf(byTx.keySet());
        for (int from = 0; from < creators.size(); from += AT_ONCE) {
            for (Stored stored : NAMED.all(snapshot, creators.subList(from, Math.min(creators.size(), from + AT_ONCE)))
                    .values()) {
                Transaction tx = stored.decode();
                for (OutputRef ref : requireNonNull(byTx.get(stored.hash))) {
                    tx.produced(ref.index()).ifPresent(output -> outputs.put(ref, wanted.apply(output)));
                }
            }
        }
        return outputs;
    }

    private static <T> Iterator<T> at(Snapshot snapshot, List<Long> positions, Function<Stored, T> wanted) {
        return new Iterator<>() {
            private Map<Long, Stored> fetched = Map.of();
            private int next;

            @Override
            public boolean hasNext() {
                return next < positions.size();
            }

            @Override
            public T next() {
                if (next % AT_ONCE == 0) {
                    fetched = AT.all(snapshot, positions.subList(next, Math.min(positions.size(), next + AT_ONCE)));
                }
                long position = positions.get(next++);
                if (!fetched.containsKey(position)) {
                    GoneTransactions.refuseAt(snapshot, position);
                }
                return wanted.apply(requireNonNull(fetched.get(position)));
            }
        };
    }

    static Stored remember(Snapshot snapshot, Stored stored) {
        return AT.remember(snapshot, stored.position, stored);
    }

    private static Stored read(ResultSet row) throws SQLException {
        return new Stored(row.getLong(1), new Hash(row.getBytes(2)), row.getBoolean(3), StoredCbor.read(row, 4));
    }
}
