package dev.kedge.store.history;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.Rollback;
import dev.kedge.store.batch.Thinning;
import dev.kedge.store.batch.TreeInvariant;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import java.util.List;

/** The transactions that touch each key, with their relations to it; those that pay an owner something of a policy; and all that each owner has received. */
public final class HistoryIndex extends ChainIndex<IndexBatch> {
    @Override
    public List<Tree> trees() {
        return List.of(HistoryEntries.TREE, PolicyPayments.TREE, ReceivedSums.TREE);
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> changes(batch.transactions().stream().map(Touching::of).toList(), batch.ids(), false).stream()
                .map(batch::forReaders)
                .toList();
    }

    @Override
    public TreeInvariant treeInvariant() {
        return HistoryInvariants.TREES;
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return HistoryInvariants.ALL;
    }

    @Override
    public void undo(Rollback rollback) {
        new StoredTouchings(rollback.connection(), rollback.keys())
                .forEachPart(
                        rollback.slot(),
                        Position.MAX_SLOT,
                        (transactions, ids) -> changes(transactions, ids, true)
                                .forEach(changes -> changes.send(rollback.connection())));
    }

    /** The totals have a sum for each owner and asset that the chain has ever had, so they go with the history. */
    @Override
    public List<Thinning> thinnings() {
        return List.of(
                new Thinning(
                        HistoryEntries.TREE,
                        entry -> Position.slot(HistoryEntries.positionIn(entry)),
                        (connection, old) -> HistoryEntries.tracesOf(old)),
                Thinning.leavingNothing(PolicyPayments.TREE, entry -> Position.slot(PolicyPayments.positionIn(entry))),
                Thinning.leavingNothing(ReceivedSums.TREE, entry -> Point.GENESIS_SLOT));
    }

    private static List<TreeChanges> changes(List<Touching> transactions, KeyIds ids, boolean undoing) {
        TreeChanges histories = new TreeChanges(HistoryEntries.TREE);
        TreeChanges payments = new TreeChanges(PolicyPayments.TREE);
        ReceivedSums sums = new ReceivedSums(undoing);
        for (Touching tx : transactions) {
            tx.forEachHistoryEntry(undoing ? histories::remove : histories::put);
            PolicyPayments.forEachEntry(tx, ids, undoing ? payments::remove : payments::put);
            tx.addTo(sums, ids);
        }
        return List.of(histories, payments, sums.changes());
    }
}
