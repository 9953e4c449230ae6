package dev.kedge.store.contracts;

import static dev.kedge.store.jooq.Tables.PROJECTED_NFT;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.contract.LockedOutput;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.upgrade.BackfillProgress;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The transactions that lock, unlock or claim each owner's projected NFTs. Any script can be named as the contract, so it lists all. */
public final class ProjectedNftIndex implements ChainIndex {
    private static final String UNLOCKING =
            "SELECT unlocking_key, owner_key FROM unnest(?::bigint[]) spent(key), projected_nft WHERE unlocking_key = key";

    private static final String STORED_CLAIMS = """
            INSERT INTO projected_nft (owner_key, position)
            SELECT unlocking.owner, spent_position FROM unnest(?::bigint[], ?::bigint[], ?::int[]) unlocking(owner, at, i), LATERAL %s claim""".formatted(SlotRange.spenderOf("unlocking.at", "unlocking.i"));

    /** An output that is unlocking. Whichever transaction spends it claims it. */
    private record Unlocking(long ownerKey, long position, OutputRef ref) {}

    @Override
    public String name() {
        return BackfillProgress.PROJECTED_NFTS;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) throws SQLException {
        Map<Long, List<Long>> ownersByOutput = ownersOfStoredInputs(batch);
        return () -> {
            CopyRows rows = new CopyRows(PROJECTED_NFT);
            for (PlacedTx placed : batch.transactions()) {
                for (OutputRef input : placed.tx().consumes()) {
                    ownersByOutput
                            .getOrDefault(ShortKey.of(input), List.of())
                            .forEach(owner -> rows.row()
                                    .bigint(owner)
                                    .bigint(placed.position())
                                    .nothing());
                }
                addOutputs(batch, placed, rows)
                        .forEach(one -> remember(ownersByOutput, ShortKey.of(one.ref()), one.ownerKey()));
            }
            return List.of(rows);
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfterBySlot(slot, "projected_nft"));
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(Invariant.hasItsTransaction("projected_nft"));
    }

    /** A claim is written together with the output that it spends, because it may be in a block that came after the migration. */
    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        CopyRows rows = new CopyRows(PROJECTED_NFT);
        List<Unlocking> unlocking = new ArrayList<>();
        stored.transactions().forEach(placed -> unlocking.addAll(addOutputs(stored, placed, rows)));
        rows.send(stored.connection());
        try (PreparedStatement insert = stored.connection().prepareStatement(STORED_CLAIMS)) {
            insert.setObject(
                    1, unlocking.stream().mapToLong(Unlocking::ownerKey).toArray());
            insert.setObject(
                    2, unlocking.stream().mapToLong(Unlocking::position).toArray());
            insert.setObject(
                    3, unlocking.stream().mapToInt(one -> one.ref().index()).toArray());
            insert.executeUpdate();
        }
    }

    /** Returns those that are unlocking. */
    private static List<Unlocking> addOutputs(IndexBatch batch, PlacedTx placed, CopyRows rows) {
        List<Unlocking> unlocking = new ArrayList<>();
        for (Output output : placed.tx().produces()) {
            Credential script = output.datum() == null || output.assets().isEmpty()
                    ? null
                    : output.address().payment();
            if (script == null || !script.isScript() || !batch.keys().matches(output)) {
                continue;
            }
            LockedOutput.of(output, script).ifPresent(locked -> {
                Credential owner = locked.owner();
                long ownerKey = ShortKey.ofOwner(script, owner == null ? "" : owner.hashHex());
                rows.row().bigint(ownerKey).bigint(placed.position());
                if (locked.isUnlocking()) {
                    OutputRef ref = new OutputRef(placed.tx().hash(), output.index());
                    rows.bigint(ShortKey.of(ref));
                    unlocking.add(new Unlocking(ownerKey, placed.position(), ref));
                } else {
                    rows.nothing();
                }
            });
        }
        return unlocking;
    }

    private static Map<Long, List<Long>> ownersOfStoredInputs(IndexBatch batch) throws SQLException {
        Map<Long, List<Long>> ownersByOutput = new HashMap<>();
        try (PreparedStatement query = batch.connection().prepareStatement(UNLOCKING)) {
            query.setObject(
                    1,
                    batch.transactions().stream()
                            .flatMap(placed -> placed.tx().consumes().stream())
                            .mapToLong(ShortKey::of)
                            .toArray());
            try (ResultSet row = query.executeQuery()) {
                while (row.next()) {
                    remember(ownersByOutput, row.getLong(1), row.getLong(2));
                }
            }
        }
        return ownersByOutput;
    }

    /** Two outputs can share a short key, and then a claim is listed under the owners of both. */
    private static void remember(Map<Long, List<Long>> ownersByOutput, long output, long owner) {
        ownersByOutput.computeIfAbsent(output, first -> new ArrayList<>()).add(owner);
    }
}
