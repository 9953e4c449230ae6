package dev.kedge.client;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A tracker's working copy, which can be in the middle of a block, and which can undo its latest movements. */
final class UndoableUtxos {
    private record Name(String tx, int index) {
        static Name of(Utxo utxo) {
            return new Name(utxo.tx(), utxo.index());
        }
    }

    /** The rank puts an output back in its place when its spending is undone. */
    private record Ranked(long rank, Utxo utxo) {}

    /** Remembers the output that a name stood for before a movement in this slot. */
    private record Undo(long slot, Name name, @Nullable Ranked before) {}

    private final BlockReference start;
    private final boolean complete;
    private final int undoLimit;
    private final Map<Name, Ranked> unspent = new LinkedHashMap<>();
    private final Deque<Undo> undos = new ArrayDeque<>();
    private long nextRank;

    /** Every movement above this slot can be undone. */
    private long floor;

    /** Null after a change, so that blocks which change nothing share one list. */
    private @Nullable List<Utxo> listed;

    UndoableUtxos(Collected<Utxo> utxos, int undoLimit) {
        this.undoLimit = undoLimit;
        start = utxos.until();
        complete = utxos.complete();
        floor = start.slot();
        utxos.items().forEach(utxo -> unspent.put(Name.of(utxo), new Ranked(nextRank++, utxo)));
    }

    /** The block that it was read as of. */
    BlockReference start() {
        return start;
    }

    void apply(Movement movement) {
        Name name = Name.of(movement.output());
        Ranked before = set(name, movement.spent() ? null : new Ranked(nextRank++, movement.output()));
        undos.addLast(new Undo(movement.slot(), name, before));
        if (undos.size() > undoLimit) {
            floor = undos.removeFirst().slot();
        }
    }

    boolean canUndoAbove(long slot) {
        return slot >= floor;
    }

    void undoAbove(long slot) {
        while (!undos.isEmpty() && undos.getLast().slot() > slot) {
            Undo undo = undos.removeLast();
            set(undo.name(), undo.before());
        }
    }

    /** The caller must have applied every movement up to this block, and no later one. */
    UtxoSet asOf(BlockReference block) {
        if (listed == null) {
            listed = unspent.values().stream()
                    .sorted(Comparator.comparingLong(Ranked::rank))
                    .map(Ranked::utxo)
                    .toList();
        }
        // Once the chain has grown shorter, the block some confirmations below its tip can be below the start.
        return new UtxoSet(listed, block.slot() < start.slot() ? start : block, complete);
    }

    private @Nullable Ranked set(Name name, @Nullable Ranked output) {
        listed = null;
        return output == null ? unspent.remove(name) : unspent.put(name, output);
    }
}
