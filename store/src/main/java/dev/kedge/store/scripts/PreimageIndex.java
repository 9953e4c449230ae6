package dev.kedge.store.scripts;

import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.Rollback;
import dev.kedge.store.batch.Thinning;
import dev.kedge.store.batch.TreeInvariant;
import dev.kedge.store.decoded.DecodedTx;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.StoredCbor;
import dev.kedge.store.transactions.TxPositions;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** The transactions that spell out each datum, argument and script: see {@link Preimage}. */
public final class PreimageIndex extends ChainIndex<IndexBatch> {
    private static final int FETCHED_AT_ONCE = 200;
    private static final int REMOVED_AT_ONCE = 100_000;
    private static final String BYTES = "SELECT position, " + StoredCbor.COLUMNS
            + " FROM tx_cbor WHERE position BETWEEN ? AND ?"
            + " AND NOT EXISTS (SELECT FROM bystander WHERE bystander.position = tx_cbor.position OFFSET 0)";

    @Override
    public List<Tree> trees() {
        return List.of(Preimage.TREE);
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            TreeChanges entries = new TreeChanges(Preimage.TREE);
            for (ResolvedTx resolved : batch.transactions()) {
                if (!resolved.bystander()) {
                    Preimage.forEachEntry(resolved.position(), resolved.decoded(), entries::put);
                }
            }
            return List.of(batch.forReaders(entries));
        };
    }

    @Override
    public TreeInvariant treeInvariant() {
        return TreeInvariant.of(
                "Each datum and script is listed with the transactions that spell it out",
                recount -> forEachEntry(
                        recount.connection(),
                        recount.afterSlot(),
                        recount.lastSlot(),
                        entry -> recount.put(Preimage.TREE, entry)));
    }

    @Override
    public void undo(Rollback rollback) {
        TreeChanges undone = new TreeChanges(Preimage.TREE);
        forEachEntry(rollback.connection(), rollback.slot(), Position.MAX_SLOT, entry -> {
            undone.remove(entry);
            if (undone.size() == REMOVED_AT_ONCE) {
                undone.send(rollback.connection());
            }
        });
        undone.send(rollback.connection());
    }

    @Override
    public List<Thinning> thinnings() {
        return List.of(new Thinning(
                Preimage.TREE, entry -> Position.slot(Preimage.positionIn(entry)), PreimageIndex::firstsAndKept));
    }

    /** The first entry of a hash stays even without its transaction, to tell that the chain has had it. */
    private static List<byte[]> firstsAndKept(Connection connection, List<byte[]> old) {
        List<byte[]> left = new ArrayList<>();
        List<byte[]> repeats = new ArrayList<>();
        for (int at = 0; at < old.size(); at++) {
            int hashEnd = new FieldReader(old.get(at)).skip(2).offset();
            (at > 0 && Arrays.mismatch(old.get(at - 1), old.get(at)) >= hashEnd ? repeats : left).add(old.get(at));
        }
        Set<Long> kept = TxPositions.hashesAt(
                        () -> connection,
                        repeats.stream().map(Preimage::positionIn).toList())
                .keySet();
        repeats.stream()
                .filter(entry -> kept.contains(Preimage.positionIn(entry)))
                .forEach(left::add);
        return left;
    }

    private static void forEachEntry(Connection connection, long afterSlot, long lastSlot, Consumer<byte[]> action) {
        Sql.of(BYTES, Position.firstOf(afterSlot + 1), Position.lastOf(lastSlot))
                .forEach(
                        connection,
                        FETCHED_AT_ONCE,
                        row -> Preimage.forEachEntry(
                                row.getLong(1), DecodedTx.of(Transaction.decode(StoredCbor.read(row, 2))), action));
    }
}
