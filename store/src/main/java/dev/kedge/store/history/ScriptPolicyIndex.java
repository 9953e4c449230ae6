package dev.kedge.store.history;

import static dev.kedge.store.jooq.Tables.SCRIPT_POLICY;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Output;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.sql.ShortKey;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The transactions that pay each script something of each policy. The same rows for keys would be ten times as many. */
public final class ScriptPolicyIndex extends ChainIndex<IndexBatch> {

    public ScriptPolicyIndex() {
        super(IndexTable.bySlotOfPosition(SCRIPT_POLICY));
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> List.of(batch.rows(
                SCRIPT_POLICY,
                (resolved, rows) ->
                        pairsIn(resolved).forEach(key -> rows.row().bigint(key).bigint(resolved.position()))));
    }

    private static Set<Long> pairsIn(ResolvedTx resolved) {
        Set<Long> keys = new TreeSet<>();
        for (Output output : resolved.tx().produces()) {
            Credential owner =
                    output.assets().isEmpty() ? null : output.address().payment();
            if (owner != null && owner.isScript()) {
                output.assets().keySet().forEach(asset -> keys.add(ShortKey.of(owner, asset.policy())));
            }
        }
        return keys;
    }
}
