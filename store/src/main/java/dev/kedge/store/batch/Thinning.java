package dev.kedge.store.batch;

import dev.kedge.store.packed.Tree;
import java.sql.Connection;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToLongFunction;

/**
 * How pruning treats a tree that is not in chain order. Old entries lie all over it, so a sweep takes them out some time after their
 * blocks were pruned. Until then its readers must pass them by.
 *
 * @param slotOf the slot with which an entry becomes old
 * @param leaves gives what stays of some old entries, which come in their order
 */
public record Thinning(
        Tree tree, ToLongFunction<byte[]> slotOf, BiFunction<Connection, List<byte[]>, List<byte[]>> leaves) {
    public static Thinning leavingNothing(Tree tree, ToLongFunction<byte[]> slotOf) {
        return new Thinning(tree, slotOf, (connection, old) -> List.of());
    }

    public boolean isOld(byte[] entry, long prunedSlot) {
        return slotOf.applyAsLong(entry) <= prunedSlot;
    }
}
