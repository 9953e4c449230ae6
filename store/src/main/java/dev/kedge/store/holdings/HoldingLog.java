package dev.kedge.store.holdings;

import dev.kedge.cardano.chain.Position;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import java.sql.Connection;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where each recent block changed holdings, so that a rollback finds them. An entry names the transaction in which an asset was first
 * seen, and not the asset. So those that are minted together and move together have one entry.
 */
final class HoldingLog {
    static final Tree TREE = Tree.of("holding_change");

    private static final int STRETCHES_AT_ONCE = 1_000;
    private static final int ENTRIES_AT_ONCE = 200_000;

    /**
     * An entry.
     *
     * @param firstSeen the position of the assets' first transaction
     * @param endedSince the first slot of the versions that ended; null where nothing was held before
     */
    record Change(
            long slot,
            OwnerId owner,
            long firstSeen,
            @Nullable Long endedSince) {
        static Change of(byte[] entry) {
            FieldReader in = new FieldReader(entry);
            long slot = in.number();
            OwnerId owner = OwnerId.ofKey(in.number());
            long firstSeen = in.position();
            long age = in.number();
            return new Change(slot, owner, firstSeen, age == 0 ? null : slot - age);
        }

        /** The start of a holding where there was none. */
        static Change beginning(Holding holding) {
            Holding.Subject subject = holding.subject();
            return new Change(holding.since(), subject.owner(), subject.asset().position(), null);
        }

        static Change ending(Holding holding, long slot) {
            Holding.Subject subject = holding.subject();
            return new Change(slot, subject.owner(), subject.asset().position(), holding.since());
        }

        Change asBeginning() {
            return new Change(slot, owner, firstSeen, null);
        }

        byte[] entry() {
            return key().number(endedSince == null ? 0 : slot - endedSince).done();
        }

        /** How the entries start that differ from it only in what ended. */
        Fields key() {
            return Fields.of(slot, owner.key()).position(firstSeen);
        }

        /** The node of the versions that it ended, if there are any. */
        Stream<Long> nodeOfEnded() {
            return Stream.ofNullable(endedSince).map(since -> Lifetime.node(since, slot));
        }

        private byte[] sumsIn(long node) {
            return HoldingList.SUMS
                    .start(node)
                    .number(owner.key())
                    .position(firstSeen)
                    .done();
        }
    }

    private HoldingLog() {}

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

    /** Passes once each version that these changes can have touched in some nodes. */
    static void forEachVersion(
            Connection connection,
            Collection<Change> changes,
            Function<Change, Stream<Long>> nodes,
            Consumer<Holding.Version> action) {
        Set<byte[]> prefixes = new TreeSet<>(Tree.ORDER);
        changes.forEach(change -> nodes.apply(change).map(change::sumsIn).forEach(prefixes::add));
        List<Stretch> stretches = prefixes.stream().map(Stretch::startingWith).toList();
        for (int from = 0; from < stretches.size(); from += STRETCHES_AT_ONCE) {
            Leaves.on(connection)
                    .forEach(
                            HoldingList.TREE,
                            stretches.subList(from, Math.min(stretches.size(), from + STRETCHES_AT_ONCE)),
                            (entry, stretch) -> action.accept(Holding.read(entry)));
        }
    }

    /** Takes back every change to a holding after a slot. The later versions go first, since the tree must never have two with one key. */
    static void undoAfter(Connection connection, long slot) {
        Stretch later = Stretch.ofSlots(slot + 1, Position.MAX_SLOT);
        TreeChanges entries = new TreeChanges(HoldingList.TREE);
        Consumer<Holding.Version> undo = version -> {
            Holding holding = version.holding();
            if (holding.since() > slot) {
                holding.forEachEntry(version.until(), entries::remove);
            } else if (version.until() > slot && version.until() != HoldingList.NEVER) {
                holding.forEachEntry(version.until(), entries::remove);
                holding.forEachEntry(HoldingList.NEVER, entries::put);
            }
            if (entries.size() >= ENTRIES_AT_ONCE) {
                entries.send(connection);
            }
        };
        Leaves log = Leaves.on(connection);
        log.forEachPart(
                TREE,
                later,
                part -> forEachVersion(connection, changesIn(part), change -> Stream.of(Lifetime.CURRENT), undo));
        log.forEachPart(TREE, later, part -> forEachVersion(connection, changesIn(part), Change::nodeOfEnded, undo));
        entries.send(connection);
        TREE.removeWhere(connection, later, entry -> true);
    }

    static List<Change> changesIn(List<byte[]> entries) {
        return entries.stream().map(Change::of).toList();
    }
}
