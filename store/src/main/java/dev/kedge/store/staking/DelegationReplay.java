package dev.kedge.store.staking;

import static dev.kedge.store.jooq.Tables.GENESIS_DELEGATION;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.ledger.DelegationState;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.Registration;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.read.Snapshot;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Works out a staker's delegation from its certificates and those of its pools or DReps. The ledger ends many with no row to show for it. */
public final class DelegationReplay {
    private final DelegationState state;
    private final long slot;
    private final Set<RowKey> changes;

    /** Up to this slot, or to the tip: what comes after that is not known. */
    public DelegationReplay(Snapshot snapshot, Credential staker, Delegation.Log log, long lastSlot) {
        this(
                snapshot,
                staker,
                log,
                RowKey.lastOfSlot(Math.min(lastSlot, snapshot.tip().slot())),
                false);
    }

    private DelegationReplay(Snapshot snapshot, Credential staker, Delegation.Log log, RowKey last, boolean ownAlone) {
        slot = last.slot();
        Version10 version10 =
                log == Delegation.Log.DREP && !ownAlone ? Version10.asOf(snapshot, last) : Version10.FROM_THE_START;
        DelegationState.InForce atGenesis = atGenesis(snapshot, staker, log);
        List<DelegationEvents.Event> events =
                DelegationEvents.upTo(snapshot, staker, log, atGenesis.target(), version10.latest(), last).stream()
                        .filter(event -> !ownAlone || event.retires() == null)
                        .toList();
        Timeline timeline = snapshot.network().timeline();
        boolean midChain = !snapshot.coverage().hasWholePast();
        state = ownAlone
                ? DelegationState.byOwnCertificates(snapshot.network(), log, atGenesis)
                : new DelegationState(timeline, version10.latest(), log, atGenesis, midChain);
        changes = replay(events, log, state);
        for (long start : earlierStarts(version10, events, timeline)) {
            DelegationState other = new DelegationState(timeline, start, log, atGenesis, midChain);
            replay(events, log, other);
            if (!other.at(slot).equals(state.at(slot))) {
                throw version10.undecided();
            }
        }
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
        return new DelegationReplay(snapshot, staker, Delegation.Log.POOL, key, false).changes.contains(key);
    }

    /** The epochs before the latest in which version 10 may have started. One stands for all that have the same events before them. */
    private long[] earlierStarts(Version10 version10, List<DelegationEvents.Event> events, Timeline timeline) {
        long lastStart = Math.min(version10.latest() - 1, timeline.epochOf(slot));
        return LongStream.concat(
                        LongStream.of(version10.earliest()),
                        events.stream()
                                .mapToLong(event -> timeline.epochOf(event.key().slot()) + 1))
                .filter(epoch -> epoch >= version10.earliest() && epoch <= lastStart)
                .distinct()
                .toArray();
    }

    /** Returns the keys of the staker's certificates that changed its delegation. */
    private static Set<RowKey> replay(List<DelegationEvents.Event> events, Delegation.Log log, DelegationState state) {
        Set<RowKey> changes = new HashSet<>();
        for (DelegationEvents.Event event : events) {
            RowKey key = event.key();
            Boolean retires = event.retires();
            if (retires != null) {
                state.register(
                        key.slot(),
                        key.position(),
                        new Registration(
                                key.ordinal() / 2, requireNonNull(event.target()), log, retires, event.epoch()));
            } else if (state.delegate(key.slot(), key.position(), event.target(), event.stance())) {
                changes.add(key);
            }
        }
        return changes;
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
