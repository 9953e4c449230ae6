package dev.kedge.store.history;

import dev.kedge.query.scan.Direction;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.Recount;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.batch.TreeInvariant;
import dev.kedge.store.keys.AssetIndex;
import dev.kedge.store.keys.KeyIndex;
import dev.kedge.store.packed.Digests;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What must hold of the histories and the received totals. */
final class HistoryInvariants {
    static final List<Invariant> ALL =
            List.of(Invariant.ofPacked("Each history starts where its key is first seen", HistoryInvariants::badStarts)
                    .exceptWherePruned());

    static final TreeInvariant TREES = TreeInvariant.of(
                    "Histories hold exactly their transactions, and totals what those paid", HistoryInvariants::recount)
            .weighedBy((tree, entry) -> tree.equals(ReceivedSums.TREE) ? weightOfSum(entry) : Digests.of(entry));

    private static final int KEYS_AT_ONCE = 2_000;

    /** @param start null for a reward address, whose credential has the history */
    private record Key(long id, long position, @Nullable Long start) {}

    private HistoryInvariants() {}

    private static void recount(Recount recount) {
        new StoredTouchings(recount.connection(), recount.keys())
                .forEachPart(recount.afterSlot(), recount.lastSlot(), (transactions, ids) -> {
                    ReceivedSums sums = new ReceivedSums(false);
                    for (Touching tx : transactions) {
                        tx.forEachHistoryEntry(entry -> recount.put(HistoryEntries.TREE, entry));
                        PolicyPayments.forEachEntry(tx, ids, entry -> recount.put(PolicyPayments.TREE, entry));
                        tx.addTo(sums, ids);
                    }
                    sums.changes().drainTo(entry -> recount.put(ReceivedSums.TREE, entry));
                });
    }

    /** One that is no sum weighs as any other entry does. */
    private static long weightOfSum(byte[] entry) {
        FieldReader in = new FieldReader(entry).skip(2);
        byte[] key = Arrays.copyOf(entry, in.offset());
        BigInteger quantity = in.quantity();
        return in.atEnd() && quantity.signum() != 0 ? Digests.of(key, quantity) : Digests.of(entry);
    }

    private static Invariant.Breaches badStarts(Connection connection, SlotRange range) {
        LongSummaryStatistics bad = new LongSummaryStatistics();
        Leaves leaves = Leaves.on(connection);
        List<Key> keys = new ArrayList<>();
        Consumer<Key> add = key -> {
            keys.add(key);
            if (keys.size() == KEYS_AT_ONCE) {
                checkStarts(leaves, keys, bad);
            }
        };
        Sql.of("SELECT id, position, CASE WHEN NOT is_reward THEN position END FROM " + KeyIndex.keysIn(range)
                        + " named")
                .forEach(
                        connection,
                        KEYS_AT_ONCE,
                        row -> add.accept(new Key(row.getLong(1), row.getLong(2), row.getObject(3, Long.class))));
        AssetIndex.forEachIn(
                leaves,
                range,
                asset -> add.accept(
                        new Key(asset.id(), asset.key().position(), asset.key().position())));
        checkStarts(leaves, keys, bad);
        return Invariant.Breaches.at(bad);
    }

    /** Empties the list of keys. */
    private static void checkStarts(Leaves leaves, List<Key> keys, LongSummaryStatistics bad) {
        List<Stretch> histories = keys.stream()
                .map(key -> Stretch.startingWith(HistoryEntries.prefixOf(key.id)))
                .toList();
        Iterator<List<byte[]>> starts = leaves.first(HistoryEntries.TREE, histories, Direction.ASCENDING, 1)
                .get()
                .iterator();
        for (Key key : keys) {
            if (!starts.next().stream()
                    .map(HistoryEntries::positionIn)
                    .findFirst()
                    .equals(Optional.ofNullable(key.start))) {
                bad.accept(key.position);
            }
        }
        keys.clear();
    }
}
