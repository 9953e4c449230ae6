package dev.kedge.store.scripts;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.read.Snapshot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A datum, at the first transaction that spells it out.
 *
 * @param isFirst false if that one has been pruned, so that this is another
 */
public record DatumRow(RowKey key, boolean isFirst, Hash hash, Span cbor) implements Row {
    /** Finds a datum that a redeemer has as its argument. */
    public static Optional<DatumRow> findArgument(Snapshot snapshot, Hash hash, BlockRef until) {
        return find(
                        new PreimageSearch<>(snapshot, until, Preimage.ARGUMENT, Hash::bytes, DatumRow::arguments),
                        Set.of(hash))
                .stream()
                .findFirst();
    }

    public static Optional<DatumRow> find(Snapshot snapshot, Hash hash, BlockRef until) {
        return find(snapshot, Set.of(hash), until).stream().findFirst();
    }

    /** Leaves out the datums that the chain has not spelt out by that block. */
    public static List<DatumRow> find(Snapshot snapshot, Set<Hash> hashes, BlockRef until) {
        return find(new PreimageSearch<>(snapshot, until, Preimage.DATUM, Hash::bytes, Transaction::datums), hashes);
    }

    private static List<DatumRow> find(PreimageSearch<Hash, Span> search, Set<Hash> hashes) {
        return search.all(hashes).stream()
                .map(found -> new DatumRow(found.key(), found.isFirst(), found.hash(), found.content()))
                .toList();
    }

    private static Map<Hash, Span> arguments(Transaction tx) {
        Map<Hash, Span> arguments = new HashMap<>();
        tx.redeemers().forEach(redeemer -> arguments.putIfAbsent(Hash.of(redeemer.data()), redeemer.data()));
        return arguments;
    }
}
