package dev.kedge.store.staking;

import static dev.kedge.store.jooq.Tables.DELEGATION;
import static dev.kedge.store.jooq.Tables.REGISTRATION;

import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.Registration;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Stakers' certificates, and the registrations and retirements of pools and DReps. A delegation is worked out from both when it is asked for. */
public final class DelegationIndex extends ChainIndex<IndexBatch> {
    private static final String LAST_TARGETS = """
            SELECT id, last.log, coalesce(target_id, 0) FROM unnest(?::bigint[]) id, (VALUES (0::smallint), (1::smallint)) logs(log),
                LATERAL (SELECT log, target_id FROM delegation WHERE staker_id = id AND log = logs.log
                         ORDER BY position DESC, rank DESC LIMIT 1) last""";

    private record StakersLog(long stakerId, short log) {}

    public DelegationIndex() {
        super(IndexTable.byPosition(DELEGATION), IndexTable.byPosition(REGISTRATION));
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        Long[] stakers = batch.storedIds(
                resolved -> resolved.decoded().delegations().stream().map(Delegation::staker));
        Map<StakersLog, Long> lastTargets = new HashMap<>();
        if (stakers.length > 0) {
            Sql.of(LAST_TARGETS, Sql.array(List.of(stakers)))
                    .forEach(
                            batch.connection(),
                            0,
                            row -> lastTargets.put(new StakersLog(row.getLong(1), row.getShort(2)), row.getLong(3)));
        }
        return () -> List.of(delegations(batch, lastTargets), registrations(batch));
    }

    @Override
    protected List<Invariant> moreInvariants() {
        return List.of(Invariant.of("Each change of delegation starts from the one before", range ->
                """
                        SELECT position FROM %s later WHERE previous_id IS DISTINCT FROM (
                            SELECT target_id FROM delegation
                            WHERE staker_id = later.staker_id AND log = later.log AND (position, rank) < (later.position, later.rank)
                            ORDER BY position DESC, rank DESC LIMIT 1)""".formatted(range.rows("delegation"))));
    }

    /** A certificate that repeats the target before it is kept too, since the ledger may have ended that. */
    private static CopyRows delegations(IndexBatch batch, Map<StakersLog, Long> lastTargets) {
        CopyRows rows = new CopyRows(DELEGATION);
        for (ResolvedTx resolved : batch.transactions()) {
            for (Delegation change : resolved.decoded().delegations()) {
                long staker = batch.ids().find(change.staker());
                long target = batch.ids().find(change.target());
                Long previous =
                        lastTargets.put(new StakersLog(staker, change.log().number()), target);
                rows.row()
                        .bigint(resolved.position())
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
        for (ResolvedTx resolved : batch.transactions()) {
            for (Registration registration : resolved.decoded().registrations()) {
                rows.row()
                        .bigint(resolved.position())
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
