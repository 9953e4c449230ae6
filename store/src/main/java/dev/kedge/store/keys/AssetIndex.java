package dev.kedge.store.keys;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.Rollback;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.batch.TreeInvariant;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Assets, each at its first appearance and with its id. */
public final class AssetIndex extends ChainIndex<IndexBatch> {
    @Override
    public List<Tree> trees() {
        return List.of(AssetEntries.IN_ORDER, AssetEntries.BY_NAME, AssetEntries.OTHER_ORDERS);
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            Map<Tree, TreeChanges> changes = TreeChanges.ofEach(trees());
            for (ResolvedTx resolved : batch.transactions()) {
                int rank = 0;
                for (Bytes key : resolved.newKeys()) {
                    if (key instanceof AssetId asset) {
                        AssetEntries.forEach(
                                new AssetRow(
                                        new RowKey(resolved.position(), rank++),
                                        batch.ids().find(asset),
                                        batch.ids().find(asset.policy()),
                                        asset),
                                (tree, entry) ->
                                        requireNonNull(changes.get(tree)).put(entry));
                    }
                }
            }
            return changes.values().stream()
                    .map(one -> one.tree().equals(AssetEntries.OTHER_ORDERS) ? batch.forReaders(one) : one.ready())
                    .toList();
        };
    }

    @Override
    public TreeInvariant treeInvariant() {
        return TreeInvariant.of(
                "Each asset is listed in every order",
                recount -> recount.forEachPart(
                        AssetEntries.IN_ORDER,
                        entries -> entries.forEach(
                                entry -> AssetEntries.forEach(AssetEntries.ofInOrder(entry), recount::put))));
    }

    @Override
    public void undo(Rollback rollback) {
        Connection connection = rollback.connection();
        Leaves.on(connection)
                .forEachPart(AssetEntries.IN_ORDER, Stretch.ofSlots(rollback.slot() + 1, Position.MAX_SLOT), part -> {
                    Map<Tree, TreeChanges> changes = TreeChanges.ofEach(trees());
                    part.forEach(undone -> AssetEntries.forEach(
                            AssetEntries.ofInOrder(undone),
                            (tree, entry) -> requireNonNull(changes.get(tree)).remove(entry)));
                    changes.values().forEach(one -> one.send(connection));
                });
    }

    /** Passes the assets that were first seen in a range. */
    public static void forEachIn(Leaves leaves, SlotRange range, Consumer<AssetRow> action) {
        leaves.forEachPart(
                AssetEntries.IN_ORDER,
                Stretch.ofSlots(range.first(), range.last()),
                entries -> entries.stream().map(AssetEntries::ofInOrder).forEach(action));
    }
}
