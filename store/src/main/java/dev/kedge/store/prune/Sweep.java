package dev.kedge.store.prune;

import dev.kedge.query.scan.Direction;
import dev.kedge.store.batch.Thinning;
import dev.kedge.store.blocks.PrunedTo;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Goes round the trees that pruning thins, and takes their old entries out. Where it stands is stored, so a restart loses no way. */
public record Sweep(Connection connection, List<Thinning> thinnings) {
    private static final int ENTRIES_AT_ONCE = 8_192;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Place(String tree, byte[] from) {}

    /** Makes the next call start a round. */
    public void rewind() {
        store(new Place("", Stretch.ALL.from()));
    }

    /** Passes about so many entries, in the caller's transaction. It stops and returns false at the end of a round. */
    public boolean advance(long entries) {
        long prunedSlot = PrunedTo.slot(connection);
        Place place = Sql.of("SELECT swept_tree, swept_to FROM pruned")
                .fetch(connection, row -> new Place(row.getString(1), row.getBytes(2)))
                .get(0);
        List<String> tables =
                thinnings.stream().map(thinning -> thinning.tree().table()).toList();
        int tree = Math.max(0, tables.indexOf(place.tree));
        byte[] from = place.from;
        for (long passed = 0; passed <= entries && tree < tables.size(); ) {
            Thinning thinning = thinnings.get(tree);
            List<byte[]> part = Leaves.on(connection)
                    .first(
                            thinning.tree(),
                            new Stretch(from, Stretch.ALL.before()),
                            Direction.ASCENDING,
                            ENTRIES_AT_ONCE);
            thin(thinning, part, prunedSlot);
            passed += part.size();
            if (part.size() < ENTRIES_AT_ONCE) {
                tree++;
                from = Stretch.ALL.from();
            } else {
                from = justBeforeLastOf(part);
            }
        }
        store(new Place(tree < tables.size() ? tables.get(tree) : "", from));
        return tree < tables.size();
    }

    /** The next part starts at this one's last entry, without its last field. So it has what was just made of that entry's neighbours. */
    private static byte[] justBeforeLastOf(List<byte[]> part) {
        byte[] last = part.get(part.size() - 1);
        int lastField = 0;
        for (FieldReader in = new FieldReader(last); !in.atEnd(); in.skip(1)) {
            lastField = in.offset();
        }
        return Arrays.copyOf(last, lastField);
    }

    private void thin(Thinning thinning, List<byte[]> part, long prunedSlot) {
        List<byte[]> old =
                part.stream().filter(entry -> thinning.isOld(entry, prunedSlot)).toList();
        Set<byte[]> left = new TreeSet<>(Tree.ORDER);
        left.addAll(thinning.leaves().apply(connection, old));
        TreeChanges changes = new TreeChanges(thinning.tree());
        for (byte[] entry : old) {
            if (!left.remove(entry)) {
                changes.remove(entry);
            }
        }
        left.forEach(changes::put);
        changes.send(connection);
    }

    private void store(Place place) {
        Sql.of("UPDATE pruned SET swept_tree = ?, swept_to = ?", place.tree, place.from)
                .execute(connection);
    }
}
