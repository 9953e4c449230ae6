package dev.kedge.store.mints;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.Rollback;
import dev.kedge.store.batch.TreeInvariant;
import dev.kedge.store.keys.KeyTable;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import java.math.BigInteger;
import java.sql.Connection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Mints and burns that took effect, each with its {@link MintTally}. */
public final class MintIndex extends ChainIndex<IndexBatch> {
    @Override
    public List<Tree> trees() {
        return List.of(MintRow.IN_ORDER, MintRow.BY_POLICY, MintTally.TREE);
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        List<AssetId> known = batch.transactions().stream()
                .flatMap(resolved -> resolved.tx().mints().keySet().stream())
                .filter(asset -> batch.ids().isStored(batch.ids().find(asset)))
                .toList();
        Map<AssetId, MintTally> last =
                new HashMap<>(MintTally.asOf(Leaves.on(batch.connection()), known, Position.lastOf(Position.MAX_SLOT)));
        return () -> {
            TreeChanges inOrder = new TreeChanges(MintRow.IN_ORDER);
            TreeChanges byPolicy = new TreeChanges(MintRow.BY_POLICY);
            TreeChanges tallies = new TreeChanges(MintTally.TREE);
            for (ResolvedTx resolved : batch.transactions()) {
                int rank = 0;
                for (Map.Entry<AssetId, BigInteger> minted :
                        resolved.tx().mints().entrySet()) {
                    AssetId asset = minted.getKey();
                    MintRow mint = new MintRow(new RowKey(resolved.position(), rank++), asset, minted.getValue());
                    MintTally tally = MintTally.after(last.get(asset), mint, resolved.decoded());
                    last.put(asset, tally);
                    inOrder.put(mint.entryAfter(Fields.of()));
                    byPolicy.put(mint.entryAfter(Fields.of(batch.ids().find(asset.policy()))));
                    tallies.put(tally.entry());
                }
            }
            return List.of(inOrder.ready(), batch.forReaders(byPolicy), tallies.ready());
        };
    }

    @Override
    public TreeInvariant treeInvariant() {
        return MintInvariants.TREES;
    }

    @Override
    public void undo(Rollback rollback) {
        Connection connection = rollback.connection();
        Stretch undone = Stretch.ofSlots(rollback.slot() + 1, Position.MAX_SLOT);
        Leaves.on(connection).forEachPart(MintRow.IN_ORDER, undone, entries -> {
            List<MintRow> mints = entries.stream().map(MintRow::of).toList();
            Map<Bytes, Long> policies = KeyTable.ids(
                    Leaves.on(connection),
                    mints.stream().map(mint -> mint.asset().policy()).distinct().toList());
            TreeChanges byPolicy = new TreeChanges(MintRow.BY_POLICY);
            TreeChanges tallies = new TreeChanges(MintTally.TREE);
            for (MintRow mint : mints) {
                byPolicy.remove(mint.entryAfter(
                        Fields.of(requireNonNull(policies.get(mint.asset().policy())))));
                tallies.remove(MintTally.keyOf(mint));
            }
            byPolicy.send(connection);
            tallies.send(connection);
        });
        MintRow.IN_ORDER.removeWhere(connection, undone, entry -> true);
    }
}
