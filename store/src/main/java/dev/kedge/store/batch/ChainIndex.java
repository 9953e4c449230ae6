package dev.kedge.store.batch;

import dev.kedge.store.packed.Tree;
import dev.kedge.store.sql.Rows;
import java.sql.Connection;
import java.util.List;
import java.util.stream.Stream;

/**
 * One thing that is stored about the chain: how its rows are made, undone and checked. A subclass names its tables, which bring
 * their usual undo and invariant, and overrides only what it has besides.
 *
 * @param <B> {@link BlockBatch} for the record of what came from outside, and {@link IndexBatch} for what is derived from that
 */
public abstract class ChainIndex<B> {
    /** Makes rows without the database, so that it can run while other rows are being sent. */
    public interface RowMaker {
        List<? extends Rows> make();
    }

    private final List<IndexTable> tables;

    protected ChainIndex(IndexTable... tables) {
        this.tables = List.of(tables);
    }

    /** Looks up what the batch's rows depend on. No derived row of the batch is stored before every index has done so. */
    public RowMaker prepare(B batch) {
        return List::of;
    }

    /** Brings an index that is made from other tables, and not from batches, up to this slot. It follows each write. */
    public void catchUp(Connection connection, long slot) {}

    /** Its packed trees. An undo of everything empties them, and any other is left to {@link #undo}. */
    public List<Tree> trees() {
        return List.of();
    }

    /** An index that has trees must say what their entries follow from. */
    public TreeInvariant treeInvariant() {
        throw new IllegalStateException(getClass().getSimpleName() + " has no invariant for its trees");
    }

    /** Takes the later blocks' entries out of its trees. All rows, and the trees of the indexes before it, still have those blocks. */
    public void undo(Rollback rollback) {}

    /** Deletes what it has of the pruned blocks in chain order. What the step drops was decided before any index did so. */
    public void prune(PruneStep step) {}

    /** How its other trees lose their old entries. */
    public List<Thinning> thinnings() {
        return List.of();
    }

    /** The slot whose pruning leaves an entry with no block to give it again. Most trees stay whole, and have none. */
    public long slotOf(Tree tree, byte[] entry) {
        return thinnings().stream()
                .filter(thinning -> thinning.tree().equals(tree))
                .mapToLong(thinning -> thinning.slotOf().applyAsLong(entry))
                .findFirst()
                .orElse(Long.MAX_VALUE);
    }

    /** Statements that leave its tables as if no later block had been written. Their cost must follow the blocks undone. */
    public final List<String> undoAfter(long slot) {
        return Stream.concat(tables.stream().map(table -> table.deleteAfter(slot)), moreUndo(slot).stream())
                .toList();
    }

    public final List<IndexTable> tables() {
        return tables;
    }

    public final List<Invariant> invariants() {
        return Stream.concat(tables.stream().flatMap(table -> table.invariants().stream()), moreInvariants().stream())
                .toList();
    }

    protected List<String> moreUndo(long slot) {
        return List.of();
    }

    protected List<Invariant> moreInvariants() {
        return List.of();
    }
}
