package dev.kedge.store.outputs;

import dev.kedge.cardano.Point;
import dev.kedge.query.scan.Range;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.inputs.NamedOutput;
import dev.kedge.store.inputs.Spending;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The entries of the outputs that some transactions spend. Two trees lead from an output to its spender, and {@link Inputs} has the rest. */
final class SpentOutputs {
    static final Tree SPENDERS = Tree.of("output_spender");
    static final Tree LIVES = Tree.of("output_life");

    private final TreeChanges spenders = new TreeChanges(SPENDERS);
    private final TreeChanges lives = new TreeChanges(LIVES);

    /** How the entries of an owner's outputs of one {@link Lifetime#level} start. */
    static byte[] lifePrefix(OwnerId owner, int level) {
        return Fields.of(owner.key(), level).done();
    }

    /** The stretches in which an owner has the spent outputs that can have been alive at a slot: one for each level, by their levels. */
    static Map<Integer, Range> windows(Range created, long slot, long tipSlot) {
        Map<Integer, Range> windows = new LinkedHashMap<>();
        for (int level = Lifetime.level(Point.GENESIS_SLOT, tipSlot); level > 0 && slot < tipSlot; level--) {
            long start = Lifetime.windowStart(level, slot);
            long middle = start + (1L << (level - 1));
            Range window = created.within(Range.ofSlots(start, Math.min(slot, middle - 1)));
            if (middle <= tipSlot && !window.isEmpty()) {
                windows.put(level, window);
            }
        }
        return windows;
    }

    /** Reads an entry of {@link #LIVES}. */
    static Spending life(byte[] entry) {
        FieldReader in = new FieldReader(entry).skip(2);
        return Spending.of(in.place(), in);
    }

    /** Reads an entry of {@link #SPENDERS}. */
    static Spending spender(byte[] entry) {
        FieldReader in = new FieldReader(entry);
        return Spending.of(in.place(), in);
    }

    void add(NamedOutput spent) {
        forEachEntry(spent, spenders::put, lives::put);
    }

    void remove(NamedOutput spent) {
        forEachEntry(spent, spenders::remove, lives::remove);
    }

    List<TreeChanges> changes() {
        return List.of(spenders, lives);
    }

    /** An output that is spent in its own block was never alive as of any. */
    static void forEachEntry(NamedOutput spent, Consumer<byte[]> ofSpenders, Consumer<byte[]> ofLives) {
        Spending spending = spent.spending();
        byte[] entry = spending.addSpender(Fields.of().place(spending.output())).done();
        ofSpenders.accept(entry);
        int level = Lifetime.level(spending.output().slot(), spending.slot());
        if (level > 0) {
            ofLives.accept(Fields.of(OwnerId.ANYONE.key(), level).fields(entry).done());
            for (OwnerId owner : OwnerId.of(spent.output())) {
                ofLives.accept(Fields.of(owner.key(), level).fields(entry).done());
            }
        }
    }
}
