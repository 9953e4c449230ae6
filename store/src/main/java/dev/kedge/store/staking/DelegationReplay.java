package dev.kedge.store.staking;

import static dev.kedge.store.jooq.Tables.GENESIS_DELEGATION;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.ledger.staking.DelegationHistory;
import dev.kedge.ledger.staking.DelegationState;
import dev.kedge.ledger.staking.Version10;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works out a staker's delegation from its certificates and those of its pools or DReps. The ledger ends many with no row to show for it.
 *
 * @param lastSlot it goes up to this slot, or to the tip: what comes after that is not known
 */
public record DelegationReplay(Snapshot snapshot, Credential staker, Delegation.Log log, long lastSlot) {
    /** The pool that the staker last chose, unless it has deregistered since. That pool may have retired. */
    public static @Nullable Credential chosenPool(Snapshot snapshot, Credential staker, long lastSlot) {
        List<DelegationHistory.Event> own =
                DelegationEvents.lastOfOwn(snapshot, staker, Delegation.Log.POOL, RowKey.lastOfSlot(lastSlot));
        return own.isEmpty()
                ? new DelegationReplay(snapshot, staker, Delegation.Log.POOL, lastSlot)
                        .atGenesis()
                        .target()
                : own.get(own.size() - 1).target();
    }

    /** Whether the staker's certificate at this key did more than name the pool that was in force. */
    static boolean changesPool(Snapshot snapshot, Credential staker, RowKey key) {
        return new DelegationReplay(snapshot, staker, Delegation.Log.POOL, key.slot())
                .upTo(key, Version10.FROM_THE_START)
                .lastChangesPool();
    }

    public DelegationState.InForce inForce() {
        return inForce(log == Delegation.Log.DREP ? Version10Search.asOf(snapshot, last()) : Version10.FROM_THE_START);
    }

    public DelegationState.InForce inForce(Version10 version10) {
        return upTo(last(), version10)
                .at(last().slot(), version10)
                .orElseThrow(() -> Version10Search.undecided(version10));
    }

    private RowKey last() {
        return RowKey.lastOfSlot(Math.min(lastSlot, snapshot.tip().slot()));
    }

    private DelegationHistory upTo(RowKey last, Version10 version10) {
        DelegationState.InForce atGenesis = atGenesis();
        return new DelegationHistory(
                snapshot.network().timeline(),
                log,
                atGenesis,
                !snapshot.coverage().hasWholePast(),
                DelegationEvents.upTo(snapshot, staker, log, atGenesis.target(), version10.latest(), last));
    }

    private DelegationState.InForce atGenesis() {
        return snapshot.sql()
                .select(GENESIS_DELEGATION.TARGET, GENESIS_DELEGATION.STANCE)
                .from(GENESIS_DELEGATION)
                .where(GENESIS_DELEGATION.STAKER.eq(staker.bytes()), GENESIS_DELEGATION.LOG.eq(log.number()))
                .fetchOptional(row -> new DelegationState.InForce(
                        row.value1() == null ? null : new Credential(row.value1()),
                        Delegation.Stance.ofNumber(row.value2()),
                        null))
                .orElse(DelegationState.InForce.NEVER);
    }
}
