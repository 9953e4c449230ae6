package dev.kedge.store.holdings;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.Recount;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.batch.TreeInvariant;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.keys.KeyTable;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.outputs.OutputEvents;
import dev.kedge.store.packed.Digests;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What must hold of the holdings' tree. The current sums and listed outputs are weighed against the unspent outputs, and the other lists are
 * compared with the sums that they repeat. {@link WindowAudit} checks what has ended.
 */
final class HoldingInvariants {
    static final List<Invariant> ALL = List.of(Invariant.ofPacked(
            "Each recent change of a holding is kept, and follows from the outputs",
            (connection, range) -> range.last() == SlotRange.HIGHEST_SLOT
                    ? new WindowAudit(connection).run()
                    : Invariant.Breaches.NONE));

    static final TreeInvariant TREES = TreeInvariant.of(
                    "Each owner holds what its unspent outputs do, in every list", HoldingInvariants::recount)
            .weighedBy((tree, entry) -> tree.equals(HoldingList.TREE) ? weightOf(entry) : 0)
            .crossCheckedBy((connection, tree, entries) ->
                    !tree.equals(HoldingList.TREE) || agreeWithOthers(connection, entries));

    private static final String ADDRESS_IDS =
            "SELECT id, n FROM unnest(?::bigint[], ?::int[]) WITH ORDINALITY wanted(position, rank, n) JOIN address USING (position, rank)";

    /** What an entry tells of the holding that it belongs to. It has either the owner, or where the address was first seen. */
    private record Clue(
            long node, @Nullable OwnerId owner, @Nullable RowKey address, RowKey asset) {
        static Clue of(byte[] entry) {
            FieldReader in = new FieldReader(entry);
            long node = in.number();
            in.skip(1);
            return switch (HoldingList.of(entry)) {
                case SUMS -> new Clue(node, OwnerId.ofKey(in.number()), null, in.place());
                case OF_OWNER, OF_POLICY -> ofAddress(node, in.skip(1).place(), in.place());
                case LARGEST_OF_ASSET -> ofAddress(node, in.place(), in.skip(1).place());
                case LARGEST_OF_ADDRESS -> ofAddress(node, in.skip(2).place(), in.place());
                case HOLDERS -> ofAddress(node, in.place(), in.skip(3).place());
                case BY_OLDEST, BY_NEWEST, BY_ONLY ->
                    new Clue(node, OwnerId.ofKey(in.number()), null, in.skip(3).place());
                case OUTPUTS -> throw new IllegalArgumentException("A listed output belongs to no one holding");
            };
        }

        private static Clue ofAddress(long node, RowKey asset, RowKey address) {
            return new Clue(node, null, address, asset);
        }

        byte[] keyOfSum(Map<RowKey, Long> addressIds) {
            OwnerId known = owner != null
                    ? owner
                    : new OwnerId(addressIds.getOrDefault(address, KeyIds.NONE), OwnerId.Role.ADDRESS);
            return new Holding.Subject(known, asset).key(node).done();
        }
    }

    private HoldingInvariants() {}

    /** The weights of one holding's parts at one slot add up to that of the whole. */
    static long weightAt(Holding holding, long slot) {
        return Digests.sum(
                Digests.of(holding.with(BigInteger.ONE, 0, null, slot).sum(HoldingList.NEVER), holding.quantity()),
                Digests.of(
                        holding.with(BigInteger.ZERO, 1, null, slot).sum(HoldingList.NEVER),
                        BigInteger.valueOf(holding.outputs())));
    }

    private static long weightOf(byte[] entry) {
        if (new FieldReader(entry).number() > Lifetime.CURRENT) {
            return 0;
        }
        return switch (HoldingList.of(entry)) {
            case SUMS -> weightAt(Holding.read(entry).holding(), 0);
            case OUTPUTS -> Digests.of(entry);
            default -> 0;
        };
    }

    private static void recount(Recount recount) {
        HeldOutputs.Gatherer events = new HeldOutputs.Gatherer(
                recount.connection(),
                held -> held.events().forEach(event -> {
                    BiConsumer<Tree, byte[]> change = event.spent() ? recount.removed() : recount.added();
                    held.forEachHolding(event, part -> change.accept(HoldingList.TREE, part.sum(HoldingList.NEVER)));
                    held.forEachListing(
                            event.output(), HoldingList.NEVER, entry -> change.accept(HoldingList.TREE, entry));
                }));
        new OutputEvents(recount.connection())
                .forEachCreated(
                        recount.afterSlot(),
                        recount.lastSlot(),
                        recount.pastSlot(),
                        output -> events.add(
                                new OutputEvents.Event(output, output.key().slot(), false, false)));
        new Inputs(Leaves.on(recount.connection()))
                .forEachSpentIn(
                        Math.max(recount.afterSlot(), recount.pastSlot()),
                        recount.lastSlot(),
                        part -> part.forEach(spent -> events.add(new OutputEvents.Event(
                                spent.output(), spent.spending().slot(), true, false))));
        events.finish();
    }

    private static boolean agreeWithOthers(Connection connection, List<byte[]> entries) {
        Leaves leaves = Leaves.on(connection);
        HoldingWindow window = HoldingWindow.read(Sessions.sql(connection));
        List<Holding.Version> sums = entries.stream()
                .filter(entry -> HoldingList.of(entry) == HoldingList.SUMS)
                .map(Holding::read)
                .toList();
        List<Holding> current = sums.stream()
                .filter(sum -> sum.until() == HoldingList.NEVER)
                .map(Holding.Version::holding)
                .toList();
        return sums.stream().allMatch(sum -> sum.holding().outputs() > 0)
                && followFromTheirSums(
                        connection,
                        leaves,
                        entries.stream()
                                .filter(entry -> HoldingList.of(entry) != HoldingList.OUTPUTS)
                                .toList())
                && areInEveryList(leaves, sums)
                && areLogged(
                        leaves,
                        sums.stream()
                                .map(Holding.Version::holding)
                                .filter(holding -> holding.since() > window.horizon())
                                .toList())
                && haveTheirEnds(
                        leaves,
                        current.stream()
                                .filter(holding -> holding.subject().hasEnds())
                                .toList());
    }

    private static boolean followFromTheirSums(Connection connection, Leaves leaves, List<byte[]> entries) {
        List<Clue> clues = entries.stream().map(Clue::of).toList();
        List<RowKey> addresses = clues.stream()
                .map(Clue::address)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        Map<RowKey, Long> ids = Sql.of(
                        ADDRESS_IDS, Sql.array(addresses, RowKey::position), Sql.ints(addresses, RowKey::ordinal))
                .lookUp(connection, addresses, row -> row.getLong(1));
        Set<byte[]> given = new TreeSet<>(Tree.ORDER);
        leaves
                .find(
                        HoldingList.TREE,
                        clues.stream().map(clue -> clue.keyOfSum(ids)).toList())
                .stream()
                .filter(Objects::nonNull)
                .map(Holding::read)
                .forEach(sum -> sum.holding().forEachEntry(sum.until(), given::add));
        return given.containsAll(entries);
    }

    private static boolean areInEveryList(Leaves leaves, List<Holding.Version> sums) {
        List<byte[]> entries = new ArrayList<>();
        sums.forEach(sum -> sum.holding().forEachEntry(sum.until(), entries::add));
        return !leaves.find(HoldingList.TREE, entries).contains(null);
    }

    private static boolean areLogged(Leaves leaves, List<Holding> holdings) {
        List<Stretch> changes = holdings.stream()
                .map(holding -> Stretch.startingWith(
                        HoldingLog.Change.beginning(holding).key().done()))
                .toList();
        return leaves.first(HoldingLog.TREE, changes, Direction.ASCENDING, 1).get().stream()
                .noneMatch(List::isEmpty);
    }

    private static boolean haveTheirEnds(Leaves leaves, List<Holding> current) {
        Map<Bytes, Long> ids = KeyTable.ids(
                leaves,
                current.stream()
                        .map(holding -> requireNonNull(holding.asset()))
                        .distinct()
                        .toList());
        List<Stretch> outputs = current.stream()
                .map(holding -> Stretch.startingWith(HoldingList.OUTPUTS
                        .start(Lifetime.CURRENT)
                        .number(holding.subject().owner().key())
                        .number(ids.getOrDefault(holding.asset(), KeyIds.NONE))
                        .done()))
                .toList();
        Iterator<RowKey> oldest = firstOfEach(leaves, outputs, Direction.ASCENDING);
        Iterator<RowKey> newest = firstOfEach(leaves, outputs, Direction.DESCENDING);
        for (Holding holding : current) {
            if (!holding.equals(holding.with(
                    holding.quantity(),
                    holding.outputs(),
                    new OutputEnds(oldest.next(), newest.next()),
                    holding.since()))) {
                return false;
            }
        }
        return true;
    }

    /** It fails at a holding that has no listed output. */
    private static Iterator<RowKey> firstOfEach(Leaves leaves, List<Stretch> outputs, Direction direction) {
        return leaves.first(HoldingList.TREE, outputs, direction, 1).get().stream()
                .map(listed -> new FieldReader(listed.get(0)).skip(4).place())
                .iterator();
    }
}
