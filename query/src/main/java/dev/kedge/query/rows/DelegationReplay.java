package dev.kedge.query.rows;

import static dev.kedge.schema.jooq.Tables.GENESIS_DELEGATION;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.ledger.DelegationState;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.Registration;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.snapshot.Snapshot;
import dev.kedge.schema.BackfillProgress;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out a staker's delegation from its certificates and those of its pools or DReps. The ledger ends many with no row to show for it. */
public final class DelegationReplay {
    private final DelegationState state;
    private final long slot;
    private final Set<RowKey> changes = new HashSet<>();

    /** Up to this slot, or to the tip: what comes after that is not known. */
    public DelegationReplay(Snapshot snapshot, Credential staker, Delegation.Log log, long lastSlot) {
        // Half of the registrations could end a delegation that the other half keeps.
        this(
                snapshot,
                staker,
                log,
                RowKey.lastOfSlot(Math.min(lastSlot, snapshot.tip().slot())),
                snapshot.isFilling(BackfillProgress.DELEGATIONS));
    }

    private DelegationReplay(Snapshot snapshot, Credential staker, Delegation.Log log, RowKey last, boolean ownAlone) {
        slot = last.slot();
        long version10Epoch = log == Delegation.Log.DREP && !ownAlone ? Version10.firstEpoch(snapshot) : 0;
        DelegationState.InForce atGenesis = atGenesis(snapshot, staker, log);
        state = ownAlone
                ? DelegationState.byOwnCertificates(snapshot.network(), log, atGenesis)
                : new DelegationState(
                        snapshot.network().timeline(),
                        version10Epoch,
                        log,
                        atGenesis,
                        snapshot.origin().partial());
        DelegationEvents.upTo(snapshot, staker, log, atGenesis.target(), version10Epoch, last).stream()
                .filter(event -> !ownAlone || event.retires() == null)
                .forEach(event -> apply(event, log));
    }

    /** The pool that the staker last chose, unless it has deregistered since. That pool may have retired. */
    public static @Nullable Credential chosenPool(Snapshot snapshot, Credential staker, long lastSlot) {
        return new DelegationReplay(snapshot, staker, Delegation.Log.POOL, RowKey.lastOfSlot(lastSlot), true)
                .inForce()
                .target();
    }

    public DelegationState.InForce inForce() {
        return state.at(slot);
    }

    /** Whether the staker's certificate at this key did more than name the target that was in force. */
    static boolean changesPool(Snapshot snapshot, Credential staker, RowKey key) {
        return new DelegationReplay(
                        snapshot, staker, Delegation.Log.POOL, key, snapshot.isFilling(BackfillProgress.DELEGATIONS))
                .changes.contains(key);
    }

    private void apply(DelegationEvents.Event event, Delegation.Log log) {
        RowKey key = event.key();
        Boolean retires = event.retires();
        if (retires != null) {
            state.register(
                    key.slot(),
                    key.position(),
                    new Registration(key.ordinal() / 2, requireNonNull(event.target()), log, retires, event.epoch()));
        } else if (state.delegate(key.slot(), key.position(), event.target(), event.stance())) {
            changes.add(key);
        }
    }

    private static DelegationState.InForce atGenesis(Snapshot snapshot, Credential staker, Delegation.Log log) {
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
