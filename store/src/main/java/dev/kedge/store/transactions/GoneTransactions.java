package dev.kedge.store.transactions;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.PruneStep;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.ShortKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is left of the transactions that have been pruned. */
public final class GoneTransactions {
    /** An entry is the start of a hash. It tells a transaction that has gone from one that the chain has never had. */
    static final Tree STARTS = Tree.of("gone_tx");

    /** An entry is the position and the hash of one that first named a key, or that minted. */
    static final Tree NAMED = Tree.of("named_tx");

    private GoneTransactions() {}

    /** The caller has looked for these transactions in vain. It must not take one for unknown if that has been pruned. */
    public static void refuse(Snapshot snapshot, Collection<Hash> notFound) {
        if (snapshot.coverage().prunedTo().isEmpty() || notFound.isEmpty()) {
            return;
        }
        List<Hash> hashes = List.copyOf(notFound);
        List<byte @Nullable []> found = snapshot.leaves()
                .find(STARTS, hashes.stream().map(GoneTransactions::startOf).toList());
        for (int i = 0; i < hashes.size(); i++) {
            if (found.get(i) != null) {
                throw snapshot.coverage().pruned("Transaction " + hashes.get(i));
            }
        }
    }

    /** The caller needs the transaction at this position, and has not found it. */
    static void refuseAt(Snapshot snapshot, long position) {
        snapshot.coverage().requireKept(Position.slot(position), "A transaction that this answer needs");
    }

    /** The hashes of the named ones at these positions. */
    public static Map<Long, Hash> hashesAt(Leaves leaves, Collection<Long> positions) {
        List<byte[]> keys = positions.stream()
                .distinct()
                .map(position -> Fields.of().position(position).done())
                .toList();
        return byPosition(leaves.find(NAMED, keys).stream().filter(Objects::nonNull));
    }

    /** The position of a named one in the block at this slot. */
    public static Optional<Long> positionIn(Leaves leaves, long slot, Hash tx) {
        List<byte[]> inBlock = new ArrayList<>();
        leaves.forEachPart(NAMED, Stretch.ofSlots(slot, slot), inBlock::addAll);
        return byPosition(inBlock.stream()).entrySet().stream()
                .filter(named -> named.getValue().equals(tx))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** It reads the hashes from the transactions' rows, which must still be there. */
    static void add(PruneStep step) {
        TreeChanges starts = new TreeChanges(STARTS);
        TreeChanges named = new TreeChanges(NAMED);
        TxPositions.hashesAt(step::connection, step.dropped()).forEach((position, hash) -> {
            starts.put(startOf(hash));
            if (step.named().contains(position)) {
                named.put(Fields.of().position(position).bytes(hash.bytes()).done());
            }
        });
        (step.inFirstSync() ? starts.asDraft() : starts.ready()).send(step.connection());
        named.send(step.connection());
    }

    private static byte[] startOf(Hash tx) {
        return Fields.of(ShortKey.startOf(tx.bytes())).done();
    }

    private static Map<Long, Hash> byPosition(Stream<byte[]> entries) {
        Map<Long, Hash> hashes = new HashMap<>();
        entries.map(FieldReader::new).forEach(in -> hashes.put(in.position(), new Hash(in.bytes())));
        return hashes;
    }
}
