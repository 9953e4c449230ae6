package dev.kedge.store.holdings;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.Direction;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which holdings each recent block changed, so that a rollback finds them. An entry is the slot, the subject, and the first slot of any version that ended. */
final class HoldingLog {
    static final Tree TREE = Tree.of("holding_change");

    private static final int ENTRIES_AT_ONCE = 5_000;

    /** @param endedSince null where nothing was held before */
    record Change(
            long slot, Holding.Subject subject, @Nullable Long endedSince) {
        static Change of(byte[] entry) {
            FieldReader in = new FieldReader(entry);
            long slot = in.number();
            Holding.Subject subject = Holding.Subject.read(in);
            long age = in.number();
            return new Change(slot, subject, age == 0 ? null : slot - age);
        }
    }

    private HoldingLog() {}

    static byte[] entry(long slot, Holding.Subject subject, @Nullable Holding ended) {
        return subject.addTo(Fields.of(slot))
                .number(ended == null ? 0 : slot - ended.since())
                .done();
    }

    /** What these subjects hold at the tip. Those that hold nothing are left out. */
    static Map<Holding.Subject, Holding> current(Leaves leaves, Collection<Holding.Subject> subjects) {
        List<byte[]> keys = subjects.stream()
                .map(subject -> subject.key(Lifetime.CURRENT).done())
                .toList();
        return leaves.find(HoldingList.TREE, keys).stream()
                .filter(Objects::nonNull)
                .map(entry -> Holding.read(entry).holding())
                .collect(Collectors.toMap(Holding::subject, holding -> holding));
    }

    /** Takes back every change to a holding after a slot, the newest first. */
    static void undoAfter(Connection connection, long slot) {
        Stretch later = Stretch.ofSlots(slot + 1, Position.MAX_SLOT);
        List<byte[]> entries;
        do {
            Leaves leaves = Leaves.on(connection);
            entries = leaves.first(TREE, later, Direction.DESCENDING, ENTRIES_AT_ONCE);
            undo(leaves, entries.stream().map(Change::of).toList()).send(connection);
            TreeChanges undone = new TreeChanges(TREE);
            entries.forEach(undone::remove);
            undone.send(connection);
        } while (entries.size() == ENTRIES_AT_ONCE);
    }

    private static TreeChanges undo(Leaves leaves, List<Change> changes) {
        Map<Holding.Subject, Long> firstSlots = new HashMap<>();
        List<byte[]> ended = new ArrayList<>();
        for (Change change : changes) {
            firstSlots.merge(change.subject, change.slot, Math::min);
            if (change.endedSince != null) {
                ended.add(change.subject
                        .key(Lifetime.node(change.endedSince, change.slot))
                        .done());
            }
        }
        Predicate<Holding> isUndone = holding -> holding.since() >= requireNonNull(firstSlots.get(holding.subject()));
        TreeChanges entries = new TreeChanges(HoldingList.TREE);
        current(leaves, firstSlots.keySet()).values().stream()
                .filter(isUndone)
                .forEach(holding -> holding.forEachEntry(HoldingList.NEVER, entries::remove));
        for (byte[] entry : leaves.find(HoldingList.TREE, ended)) {
            Holding.Version version = Holding.read(requireNonNull(entry));
            version.holding().forEachEntry(version.until(), entries::remove);
            if (!isUndone.test(version.holding())) {
                version.holding().forEachEntry(HoldingList.NEVER, entries::put);
            }
        }
        return entries;
    }
}
