package dev.kedge.store.contracts;

import static dev.kedge.store.jooq.Tables.PROJECTED_NFT;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.contract.LockedOutput;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.PruneStep;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.sql.Sql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The transactions that lock, unlock or claim each owner's projected NFTs. Any script can be named as the contract, so it lists all. */
public final class ProjectedNftIndex extends ChainIndex<IndexBatch> {
    private static final String UNLOCKING =
            "SELECT unlocking_key, owner_key FROM unnest(?::bigint[]) spent(key), projected_nft WHERE unlocking_key = key";

    public ProjectedNftIndex() {
        super(IndexTable.bySlotOfPosition(PROJECTED_NFT).outlastingPruning());
    }

    /** Whichever transaction spends an output that is unlocking claims it. */
    @Override
    public RowMaker prepare(IndexBatch batch) {
        Map<Long, List<Long>> ownersByUnlocking = new HashMap<>();
        List<Long> earlier = new ArrayList<>();
        for (ResolvedTx resolved : batch.transactions()) {
            for (ResolvedTx.Input input : resolved.inputs()) {
                if (mayBeAClaim(input) && input.output().position() < batch.firstPosition()) {
                    earlier.add(ShortKey.of(input.ref()));
                }
            }
        }
        if (!earlier.isEmpty()) {
            Sql.of(UNLOCKING, Sql.array(earlier))
                    .forEach(batch.connection(), 0, row -> remember(ownersByUnlocking, row.getLong(1), row.getLong(2)));
        }
        return () -> List.of(batch.rows(PROJECTED_NFT, (resolved, rows) -> {
            addClaims(resolved, ownersByUnlocking, rows);
            addOutputs(resolved, batch.keys(), ownersByUnlocking, rows);
        }));
    }

    /** An output that is unlocking may yet be claimed. */
    @Override
    public void prune(PruneStep step) {
        step.leaveTraces(PROJECTED_NFT.getName(), "owner_key", "unlocking_key IS NULL");
    }

    private static boolean mayBeAClaim(ResolvedTx.Input input) {
        return input.isSpent() && input.output().hasAssets();
    }

    private static void addClaims(ResolvedTx resolved, Map<Long, List<Long>> ownersByUnlocking, CopyRows rows) {
        for (ResolvedTx.Input input : resolved.inputs()) {
            if (mayBeAClaim(input)) {
                for (long owner : ownersByUnlocking.getOrDefault(ShortKey.of(input.ref()), List.of())) {
                    rows.row().bigint(owner).bigint(resolved.position()).nothing();
                }
            }
        }
    }

    private static void addOutputs(
            ResolvedTx resolved, MatchedKeys keys, Map<Long, List<Long>> ownersByUnlocking, CopyRows rows) {
        for (Output output : resolved.tx().produces()) {
            Credential script = output.datum() == null || output.assets().isEmpty()
                    ? null
                    : output.address().payment();
            if (script == null || !script.isScript() || !keys.matches(output)) {
                continue;
            }
            LockedOutput.of(output, script).ifPresent(locked -> {
                Credential owner = locked.owner();
                long ownerKey = ShortKey.ofOwner(script, owner == null ? "" : owner.hashHex());
                rows.row().bigint(ownerKey).bigint(resolved.position());
                if (locked.isUnlocking()) {
                    long outputKey = ShortKey.of(new OutputRef(resolved.tx().hash(), output.index()));
                    rows.bigint(outputKey);
                    remember(ownersByUnlocking, outputKey, ownerKey);
                } else {
                    rows.nothing();
                }
            });
        }
    }

    /** Two outputs can share a short key, and then a claim is listed under the owners of both. */
    private static void remember(Map<Long, List<Long>> ownersByUnlocking, long output, long owner) {
        ownersByUnlocking.computeIfAbsent(output, first -> new ArrayList<>()).add(owner);
    }
}
