package dev.kedge.store.staking;

import static dev.kedge.store.jooq.Tables.DELEGATION;
import static dev.kedge.store.jooq.Tables.REGISTRATION;

import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.Registration;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.keys.KeyIds;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.upgrade.BackfillProgress;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jooq.impl.DSL;

/** Stakers' certificates, and the registrations and retirements of pools and DReps. A delegation is worked out from both when it is asked for. */
public final class DelegationIndex implements ChainIndex {
    private static final String LAST_TARGETS = """
            SELECT id, last.log, coalesce(target_id, 0) FROM unnest({0}) id, (VALUES (0::smallint), (1::smallint)) logs(log),
                LATERAL (SELECT log, target_id FROM delegation WHERE staker_id = id AND log = logs.log AND position < {1}
                         ORDER BY position DESC, rank DESC LIMIT 1) last""";

    private record StakersLog(long stakerId, short log) {}

    @Override
    public String name() {
        return BackfillProgress.DELEGATIONS;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        Long[] stakers =
                batch.knownIds(placed -> placed.decoded().delegations().stream().map(Delegation::staker));
        Map<StakersLog, Long> lastTargets = new HashMap<>();
        if (stakers.length > 0) {
            batch.sql()
                    .resultQuery(LAST_TARGETS, DSL.val(stakers), DSL.val(batch.firstPosition()))
                    .forEach(row -> lastTargets.put(
                            new StakersLog(row.get(0, Long.class), row.get(1, Short.class)), row.get(2, Long.class)));
        }
        return () -> List.of(delegations(batch, lastTargets), registrations(batch));
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfter(slot, "delegation"), ChainIndex.deleteAfter(slot, "registration"));
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(
                Invariant.hasItsTransaction("delegation"),
                Invariant.hasItsTransaction("registration"),
                new Invariant("Each change of delegation starts from the one before", range ->
                        """
                        SELECT position FROM %s later WHERE previous_id IS DISTINCT FROM (
                            SELECT target_id FROM delegation
                            WHERE staker_id = later.staker_id AND log = later.log AND (position, rank) < (later.position, later.rank)
                            ORDER BY position DESC, rank DESC LIMIT 1)""".formatted(range.rows("delegation"))));
    }

    /** Version 1 kept no registrations, and no certificate that repeats the target before it. */
    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        for (String table : List.of("delegation", "registration")) {
            stored.sql()
                    .execute(
                            "DELETE FROM " + table + " WHERE position BETWEEN ? AND ?",
                            stored.firstPosition(),
                            stored.lastPosition());
        }
        stored.only(placed -> !placed.tx().certificates().isEmpty()).withIds().write(this);
    }

    /** One that repeats the target before it is kept too, since the ledger may have ended that. */
    private static CopyRows delegations(IndexBatch batch, Map<StakersLog, Long> lastTargets) {
        CopyRows rows = new CopyRows(DELEGATION);
        for (PlacedTx placed : batch.transactions()) {
            for (Delegation change : placed.decoded().delegations()) {
                long staker = batch.ids().find(change.staker());
                long target = batch.ids().find(change.target());
                Long previous =
                        lastTargets.put(new StakersLog(staker, change.log().number()), target);
                rows.row()
                        .bigint(placed.position())
                        .bigint(staker)
                        .id(target)
                        .id(previous == null ? KeyIds.NONE : previous)
                        .integer(2 * change.certificate() + change.log().number())
                        .smallint(change.log().number())
                        .smallint(change.stance().number())
                        .bytes(change.staker())
                        .bytes(change.target());
            }
        }
        return rows;
    }

    private static CopyRows registrations(IndexBatch batch) {
        CopyRows rows = new CopyRows(REGISTRATION);
        for (PlacedTx placed : batch.transactions()) {
            for (Registration registration : placed.decoded().registrations()) {
                rows.row()
                        .bigint(placed.position())
                        .bigint(batch.ids().find(registration.credential()))
                        .integer(registration.certificate())
                        .integer((int) registration.epoch())
                        .smallint(registration.log().number())
                        .bool(registration.retires());
            }
        }
        return rows;
    }
}
