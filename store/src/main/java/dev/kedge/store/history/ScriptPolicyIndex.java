package dev.kedge.store.history;

import static dev.kedge.store.jooq.Tables.SCRIPT_POLICY;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Output;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.upgrade.BackfillProgress;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The transactions that pay each script something of each policy. The same rows for keys would be ten times as many. */
public final class ScriptPolicyIndex implements ChainIndex {
    @Override
    public String name() {
        return BackfillProgress.SCRIPT_POLICIES;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            CopyRows rows = new CopyRows(SCRIPT_POLICY);
            for (PlacedTx placed : batch.transactions()) {
                pairsIn(placed).forEach(key -> rows.row().bigint(key).bigint(placed.position()));
            }
            return List.of(rows);
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfterBySlot(slot, "script_policy"));
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(Invariant.hasItsTransaction("script_policy"));
    }

    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        stored.write(this);
    }

    private static Set<Long> pairsIn(PlacedTx placed) {
        Set<Long> keys = new TreeSet<>();
        for (Output output : placed.tx().produces()) {
            Credential owner =
                    output.assets().isEmpty() ? null : output.address().payment();
            if (owner != null && owner.isScript()) {
                output.assets().keySet().forEach(asset -> keys.add(ShortKey.of(owner, asset.policy())));
            }
        }
        return keys;
    }
}
