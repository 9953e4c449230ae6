package dev.kedge.store.verify;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.Recount;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.batch.TreeInvariant;
import dev.kedge.store.blocks.PrunedTo;
import dev.kedge.store.blocks.StoredBlocks;
import dev.kedge.store.packed.Digests;
import dev.kedge.store.packed.LeafSweep;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.write.Indexes;
import java.sql.Connection;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Checks the packed trees against their {@link TreeInvariant}s, in many snapshots of a chain that moves.
 *
 * <p>First it sweeps the trees, and keeps one digest for each slice. In the slice's own snapshot it takes off what the newest few blocks
 * gave, which leaves the digest as of a settled block. Then each range takes off what its blocks gave, up to that one. Nothing may be left.
 */
final class TreeAudit {
    private static final String WHOLE = "The leaves of each packed tree are whole, in order and rightly labelled";

    /** A deeper rollback leaves the digests without a meaning. */
    private static final int UNSETTLED_BLOCKS = 20;

    private static final int LEAVES_AT_ONCE = 100;

    /** @param isPruned tells the entries that no block can give again, and that are not compared */
    private record Audited(Tree tree, TreeInvariant invariant, Predicate<byte[]> isPruned) {}

    private static final class Slice {
        private final Audited of;
        private final long settledSlot;
        private Stretch stretch;
        private long digest;

        Slice(Audited of, byte[] from, long settledSlot) {
            this.of = of;
            this.settledSlot = settledSlot;
            stretch = new Stretch(from, from);
        }

        void add(byte[] entry, int sign) {
            if (!of.isPruned.test(entry)) {
                digest = Digests.sum(digest, sign * of.invariant.weight().of(of.tree, entry));
            }
        }
    }

    private final Connection connection;
    private final StoredBlocks blocks;
    private final long prunedSlot;
    private final List<TreeInvariant> invariants = new ArrayList<>();
    private final Deque<Audited> unswept = new ArrayDeque<>();
    private final Map<String, NavigableMap<byte[], Slice>> slicesByTable = new LinkedHashMap<>();
    private final NavigableSet<Long> settledSlots = new TreeSet<>();
    private final Findings findings = new Findings();
    private byte[] sweptTo = Stretch.ALL.from();
    private @Nullable BlockRef settled;
    private boolean comparable = true;

    TreeAudit(Connection connection) {
        this.connection = connection;
        blocks = new StoredBlocks(Sessions.sql(connection));
        settled = PrunedTo.read(connection).orElse(null);
        prunedSlot = settled == null ? PrunedTo.NOTHING : settled.slot();
        findings.add(Verifier.Check.sound(WHOLE));
        for (ChainIndex<?> index : Indexes.ALL) {
            if (!index.trees().isEmpty()) {
                TreeInvariant invariant = index.treeInvariant();
                invariants.add(invariant);
                findings.add(Verifier.Check.sound(invariant.statement()));
                index.trees()
                        .forEach(tree -> unswept.add(new Audited(
                                tree,
                                invariant,
                                entry -> prunedSlot != PrunedTo.NOTHING && index.slotOf(tree, entry) <= prunedSlot)));
            }
        }
    }

    boolean isSwept() {
        return unswept.isEmpty();
    }

    /** Sweeps the next leaves, in one snapshot. During a first sync it checks only the leaves themselves. */
    void sweep(MatchedKeys keys, boolean indexed, int leaves) {
        watchChain(indexed);
        long settledSlot = settle();
        Set<Slice> slices = new LinkedHashSet<>();
        for (int left = leaves; left > 0 && !isSwept(); ) {
            Slice slice = new Slice(unswept.element(), sweptTo, settledSlot);
            slicesByTable
                    .computeIfAbsent(slice.of.tree.table(), table -> new TreeMap<>(Tree.ORDER))
                    .put(sweptTo, slice);
            slices.add(slice);
            left -= sweep(slice, left);
        }
        if (comparable) {
            slices.stream()
                    .map(slice -> slice.of.invariant)
                    .distinct()
                    .forEach(invariant ->
                            takeOff(invariant, keys, settledSlot, SlotRange.HIGHEST_SLOT, slices::contains));
        }
    }

    /** Takes a range's blocks off the digests, in one snapshot. The trees must be swept. */
    void recount(MatchedKeys keys, boolean indexed, SlotRange range) {
        watchChain(indexed);
        for (long done = range.first() - 1; comparable && done < Math.min(range.last(), settledSlots.last()); ) {
            long next = Math.min(range.last(), requireNonNull(settledSlots.higher(done)));
            for (TreeInvariant invariant : invariants) {
                takeOff(invariant, keys, done, next, slice -> slice.settledSlot >= next);
            }
            done = next;
        }
    }

    /** Every range must have been recounted. */
    List<Verifier.Check> finish() {
        if (comparable) {
            slicesByTable.values().stream()
                    .flatMap(slices -> slices.values().stream())
                    .filter(slice -> slice.digest != 0)
                    .forEach(slice -> report(slice.of.invariant.statement(), slice.of.tree, slice.stretch.from()));
        } else {
            invariants.forEach(invariant -> findings.add(Verifier.Check.putOff(invariant.statement())));
        }
        return findings.all();
    }

    /** The settled blocks lie on one chain, so the last stands for them all. */
    private void watchChain(boolean indexed) {
        comparable &= indexed
                && PrunedTo.slot(connection) == prunedSlot
                && (settled == null || blocks.atSlot(settled.slot()).equals(Optional.of(settled)));
    }

    private long settle() {
        blocks.tip()
                .flatMap(tip -> blocks.lastByHeight(tip.height() - UNSETTLED_BLOCKS))
                .filter(block -> settled == null || block.slot() > settled.slot())
                .ifPresent(block -> settled = block);
        settledSlots.add(settled == null ? Point.GENESIS_SLOT - 1 : settled.slot());
        return settledSlots.last();
    }

    /** Returns how many leaves it has read. */
    private int sweep(Slice slice, int most) {
        Tree tree = slice.of.tree;
        int done = 0;
        while (done < most) {
            int wanted = Math.min(LEAVES_AT_ONCE, most - done);
            LeafSweep part = LeafSweep.from(connection, tree, sweptTo, wanted);
            part.faults().forEach(place -> report(WHOLE, tree, place));
            if (comparable && !Damage.isAbsent(() -> weigh(slice, part.entries()))) {
                report(slice.of.invariant.statement(), tree, sweptTo);
            }
            done += part.leaves();
            sweptTo = part.stretch().before();
            slice.stretch = new Stretch(slice.stretch.from(), sweptTo);
            if (part.leaves() < wanted) {
                unswept.remove();
                sweptTo = Stretch.ALL.from();
                break;
            }
        }
        return done;
    }

    private boolean weigh(Slice slice, List<byte[]> entries) {
        entries.forEach(entry -> slice.add(entry, 1));
        return slice.of.invariant.crossCheck().holds(connection, slice.of.tree, entries);
    }

    private void takeOff(
            TreeInvariant invariant, MatchedKeys keys, long afterSlot, long lastSlot, Predicate<Slice> wanted) {
        IntFunction<BiConsumer<Tree, byte[]>> adding = sign -> (tree, entry) -> {
            Slice slice = sliceOf(tree, entry);
            if (slice != null && wanted.test(slice)) {
                slice.add(entry, sign);
            }
        };
        Recount recount = new Recount(
                connection, keys, afterSlot, lastSlot, settledSlots.first(), adding.apply(-1), adding.apply(1));
        findings.add(Verifier.Check.of(invariant.statement(), Damage.orBreaches(afterSlot + 1, () -> {
            invariant.source().accept(recount);
            return Invariant.Breaches.NONE;
        })));
    }

    /** Null if the sweep has not got there. */
    private @Nullable Slice sliceOf(Tree tree, byte[] entry) {
        NavigableMap<byte[], Slice> slices = slicesByTable.get(tree.table());
        Map.Entry<byte[], Slice> last = slices == null ? null : slices.floorEntry(entry);
        return last != null && last.getValue().stretch.contains(entry) ? last.getValue() : null;
    }

    private void report(String statement, Tree tree, byte[] from) {
        String place = from.length == 0
                ? "its first leaves"
                : "the leaves after the bound \\x" + HexFormat.of().formatHex(from);
        findings.add(new Verifier.Check(statement, 1, "table " + tree.table() + ", in " + place, true));
    }
}
