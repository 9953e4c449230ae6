package dev.kedge.store.outputs;

import static dev.kedge.store.jooq.Tables.UTXO;
import static dev.kedge.store.jooq.Tables.VOUCHER_RETURN;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.Position;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PruneStep;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.Rollback;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.batch.Thinning;
import dev.kedge.store.batch.TreeInvariant;
import dev.kedge.store.inputs.Inputs;
import dev.kedge.store.inputs.NamedOutput;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.transactions.TxPositions;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Outputs, unspent and spent. {@link InputResolver} has taken those that a batch spends out of the utxo table. */
public final class OutputIndex extends ChainIndex<IndexBatch> {
    public OutputIndex() {
        super(IndexTable.byPosition(UTXO), IndexTable.byPosition(VOUCHER_RETURN).checkedElsewhere());
    }

    @Override
    public List<Tree> trees() {
        return List.of(Inputs.TREE, SpentOutputs.SPENDERS, SpentOutputs.LIVES);
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            CopyRows unspent = new CopyRows(UTXO);
            batch.unspent().forEach((ref, output) -> addUnspent(output, ref.tx(), unspent));
            TreeChanges inputs = new TreeChanges(Inputs.TREE);
            SpentOutputs spent = new SpentOutputs();
            for (ResolvedTx resolved : batch.transactions()) {
                for (NamedOutput named : NamedOutput.by(resolved)) {
                    inputs.put(named.entry());
                    if (named.isSpent()) {
                        spent.add(named);
                    }
                }
            }
            return Stream.concat(
                            Stream.of(unspent, inputs.ready()),
                            spent.changes().stream().map(batch::forReaders))
                    .toList();
        };
    }

    @Override
    public TreeInvariant treeInvariant() {
        return OutputInvariants.TREES;
    }

    @Override
    public void undo(Rollback rollback) {
        Connection connection = rollback.connection();
        new Inputs(Leaves.on(connection)).forEachSpentIn(rollback.slot(), Position.MAX_SLOT, part -> {
            SpentOutputs spent = new SpentOutputs();
            part.forEach(spent::remove);
            spent.changes().forEach(changes -> changes.send(connection));
            revive(
                    connection,
                    part.stream()
                            .map(NamedOutput::output)
                            .filter(output -> Position.slot(output.position()) <= rollback.slot())
                            .toList());
        });
        Inputs.TREE.removeWhere(connection, Stretch.ofSlots(rollback.slot() + 1, Position.MAX_SLOT), entry -> true);
    }

    /** A transaction that stays keeps the spenders of its outputs, or those would look unspent. */
    @Override
    public void prune(PruneStep step) {
        Connection connection = step.connection();
        TreeChanges spenders = new TreeChanges(SpentOutputs.SPENDERS);
        Leaves.on(connection)
                .forEach(
                        SpentOutputs.SPENDERS,
                        Spenders.entriesOf(step.dropped()),
                        (entry, creator) -> spenders.remove(entry));
        spenders.send(connection);
        Inputs.TREE.removeWhere(connection, Stretch.ofSlots(step.afterSlot() + 1, step.lastSlot()), entry -> true);
    }

    @Override
    public List<Thinning> thinnings() {
        return List.of(Thinning.leavingNothing(
                SpentOutputs.LIVES, entry -> SpentOutputs.life(entry).slot()));
    }

    @Override
    public long slotOf(Tree tree, byte[] entry) {
        return tree.equals(SpentOutputs.SPENDERS) ? SpentOutputs.spender(entry).slot() : super.slotOf(tree, entry);
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return OutputInvariants.ALL;
    }

    private static void revive(Connection connection, List<StoredOutput> outputs) {
        Map<Long, Hash> creators = TxPositions.hashesAt(
                () -> connection, outputs.stream().map(StoredOutput::position).toList());
        CopyRows rows = new CopyRows(UTXO);
        outputs.forEach(output -> addUnspent(output, requireNonNull(creators.get(output.position())), rows));
        rows.send(connection);
    }

    private static void addUnspent(StoredOutput output, Hash creator, CopyRows rows) {
        rows.row()
                .bigint(output.position())
                .bigint(output.addressId())
                .id(output.paymentId())
                .id(output.stakeId())
                .integer(output.index())
                .integer(output.cborStart())
                .integer(output.cborLength())
                .bool(output.hasAssets())
                .bool(output.locked())
                .numeric(output.lovelace())
                .bytes(creator);
    }
}
