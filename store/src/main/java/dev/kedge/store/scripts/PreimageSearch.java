package dev.kedge.store.scripts;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxBytes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Finds what some hashes are the hashes of, as of a block.
 *
 * @param contents all of this kind that a transaction spells out, by their hashes
 */
record PreimageSearch<K, V>(
        Snapshot snapshot,
        BlockRef until,
        Preimage kind,
        Function<K, byte[]> bytesOf,
        Function<Transaction, Map<K, V>> contents) {
    private static final int AT_ONCE = 100;

    /** @param isFirst false if the first transaction that spelt it out has been pruned */
    record Found<K, V>(K hash, V content, RowKey key, boolean isFirst) {}

    /** Leaves out what the chain has never spelt out, and refuses what only pruned transactions did. */
    List<Found<K, V>> all(Collection<K> hashes) {
        List<K> wanted = List.copyOf(hashes);
        Iterator<List<byte[]>> firsts = snapshot.leaves()
                .first(Preimage.TREE, wanted.stream().map(this::entriesOf).toList(), Direction.ASCENDING, 1)
                .get()
                .iterator();
        Map<Long, List<K>> byPosition = new LinkedHashMap<>();
        for (K hash : wanted) {
            firsts.next()
                    .forEach(entry -> byPosition
                            .computeIfAbsent(Preimage.positionIn(entry), first -> new ArrayList<>())
                            .add(hash));
        }
        List<Found<K, V>> found = new ArrayList<>();
        List<Long> positions = List.copyOf(byPosition.keySet());
        for (int from = 0; from < positions.size(); from += AT_ONCE) {
            List<Long> some = positions.subList(from, Math.min(positions.size(), from + AT_ONCE));
            Map<Long, TxBytes.Stored> kept = TxBytes.kept(snapshot, some);
            for (long position : some) {
                TxBytes.Stored tx = kept.get(position);
                Map<K, V> spelt = tx == null ? Map.of() : contents.apply(tx.decode());
                for (K hash : requireNonNull(byPosition.get(position))) {
                    Optional.ofNullable(spelt.get(hash))
                            .map(content -> new Found<>(hash, content, new RowKey(position, 0), true))
                            .or(() -> inOthers(hash, tx == null))
                            .ifPresent(found::add);
                }
            }
        }
        return found;
    }

    /** The first entry was of a pruned transaction, or of another hash with the same start. The newest are the likeliest to be kept. */
    private Optional<Found<K, V>> inOthers(K hash, boolean firstIsGone) {
        Direction direction = firstIsGone ? Direction.DESCENDING : Direction.ASCENDING;
        boolean metGone = firstIsGone;
        for (Stretch left = entriesOf(hash); ; ) {
            List<byte[]> next = snapshot.leaves().first(Preimage.TREE, left, direction, 1);
            if (next.isEmpty() && metGone) {
                throw snapshot.coverage().pruned(kind.named(bytesOf.apply(hash)));
            } else if (next.isEmpty()) {
                return Optional.empty();
            }
            long position = Preimage.positionIn(next.get(0));
            TxBytes.Stored tx = TxBytes.kept(snapshot, List.of(position)).get(position);
            V content = tx == null ? null : contents.apply(tx.decode()).get(hash);
            if (content != null) {
                return Optional.of(new Found<>(hash, content, new RowKey(position, 0), !metGone));
            }
            metGone |= tx == null;
            left = left.past(next.get(0), direction);
        }
    }

    private Stretch entriesOf(K hash) {
        return kind.upTo(until.slot(), bytesOf.apply(hash));
    }
}
