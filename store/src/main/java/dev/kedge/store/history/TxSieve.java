package dev.kedge.store.history;

import dev.kedge.query.scan.Direction;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxRow;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;

/** Conditions that transactions must meet, which are tested as their rows are loaded. */
public final class TxSieve {
    /** A key with fewer entries than this among the transactions needs no look-up for each of those. */
    private static final int FEW_ENTRIES = 16;

    private final List<Collection<Long>> touched = new ArrayList<>();
    private final List<Sql> conditions = new ArrayList<>();

    /** They must touch one of the keys with these ids. */
    public void touching(Collection<Long> keyIds) {
        touched.add(keyIds);
    }

    public void valid(boolean valid) {
        conditions.add(Sql.of("valid = ?", valid));
    }

    /** They must have metadata under one of these labels. */
    public void labelled(List<BigInteger> labels) {
        conditions.add(Sql.of("metadata_labels && ?::bigint[]", Sql.array(labels, BigInteger::longValue)));
    }

    public boolean isEmpty() {
        return touched.isEmpty() && conditions.isEmpty();
    }

    /** Loads the transactions that meet the conditions, in the order given. */
    public List<TxRow> load(Snapshot snapshot, List<Touch> touches) {
        List<Touch> left = touchingEach(snapshot, touches, touched);
        return left.isEmpty() ? List.of() : TxRow.load(snapshot, left, conditions);
    }

    /** Keeps the transactions that touch a key of each group. */
    static List<Touch> touchingEach(Snapshot snapshot, List<Touch> touches, List<? extends Collection<Long>> groups) {
        List<Touch> left = touches;
        for (Collection<Long> keyIds : groups) {
            if (!left.isEmpty()) {
                NavigableSet<Long> untouched = new TreeSet<>();
                left.forEach(touch -> untouched.add(touch.key().position()));
                removeTouched(snapshot.leaves(), List.copyOf(keyIds), untouched);
                left = left.stream()
                        .filter(touch -> !untouched.contains(touch.key().position()))
                        .toList();
            }
        }
        return left;
    }

    private static void removeTouched(Leaves leaves, List<Long> keyIds, NavigableSet<Long> positions) {
        int share = Math.max(FEW_ENTRIES, 2 * positions.size() / Math.max(1, keyIds.size()));
        List<Stretch> spans = keyIds.stream()
                .map(id -> Stretch.ofPositions(HistoryEntries.prefixOf(id), positions.first(), positions.last()))
                .toList();
        List<List<byte[]>> starts = leaves.first(HistoryEntries.TREE, spans, Direction.ASCENDING, share)
                .get();
        starts.forEach(start -> start.forEach(entry -> positions.remove(HistoryEntries.positionIn(entry))));
        for (int i = 0; i < keyIds.size(); i++) {
            if (starts.get(i).size() == share) {
                long id = keyIds.get(i);
                List<byte[]> later = positions
                        .tailSet(HistoryEntries.positionIn(starts.get(i).get(share - 1)))
                        .stream()
                        .map(position -> Fields.of(id).position(position).done())
                        .toList();
                leaves.find(HistoryEntries.TREE, later).stream()
                        .filter(Objects::nonNull)
                        .forEach(entry -> positions.remove(HistoryEntries.positionIn(entry)));
            }
        }
    }
}
