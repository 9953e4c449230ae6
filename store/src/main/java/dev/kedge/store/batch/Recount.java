package dev.kedge.store.batch;

import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import java.sql.Connection;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * A request to work out again what the blocks after one slot and up to another did to some trees.
 *
 * @param keys those of the index
 * @param pastSlot an entry that was taken out by this slot may be left out of every recount
 */
public record Recount(
        Connection connection,
        MatchedKeys keys,
        long afterSlot,
        long lastSlot,
        long pastSlot,
        BiConsumer<Tree, byte[]> added,
        BiConsumer<Tree, byte[]> removed) {
    public void put(Tree tree, byte[] entry) {
        added.accept(tree, entry);
    }

    public void remove(Tree tree, byte[] entry) {
        removed.accept(tree, entry);
    }

    /** Passes the blocks' entries in a tree that is in chain order, a bounded number at a time. */
    public void forEachPart(Tree tree, Consumer<List<byte[]>> action) {
        Leaves.on(connection).forEachPart(tree, Stretch.ofSlots(afterSlot + 1, lastSlot), action);
    }
}
