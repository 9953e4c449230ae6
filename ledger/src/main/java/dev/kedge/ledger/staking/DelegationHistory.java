package dev.kedge.ledger.staking;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.Registration;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The certificates that decide one staker's delegation to a pool or to a DRep, in chain order.
 *
 * @param startsMidChain whether earlier certificates may be missing
 */
public record DelegationHistory(
        Timeline timeline,
        Delegation.Log log,
        DelegationState.InForce atGenesis,
        boolean startsMidChain,
        List<Event> events) {
    /**
     * One certificate.
     *
     * @param ordinal twice its place in the transaction, and for a delegation that plus its log
     * @param retires null for one of the staker's own; else whether its target retires or registers
     * @param epoch at whose start a retiring pool leaves
     */
    public record Event(
            long position,
            int ordinal,
            @Nullable Credential target,
            Delegation.Stance stance,
            @Nullable Boolean retires,
            long epoch) {
        /** Returns whether it is a certificate of the staker's that changed the delegation. */
        private boolean applyTo(DelegationState state, Delegation.Log log) {
            long slot = Position.slot(position);
            if (retires == null) {
                return state.delegate(slot, position, target, stance);
            }
            state.register(slot, position, new Registration(ordinal / 2, requireNonNull(target), log, retires, epoch));
            return false;
        }
    }

    /** The delegation at a slot after the events. Empty if that depends on the epoch in which version 10 started. */
    public Optional<DelegationState.InForce> at(long slot, Version10 version10) {
        DelegationState.InForce found = replay(events, version10.latest()).at(slot);
        long lastStart = Math.min(version10.latest() - 1, timeline.epochOf(slot));
        // One starting epoch stands for all that have the same events before them.
        boolean certain = LongStream.concat(
                        LongStream.of(version10.earliest()),
                        events.stream().mapToLong(event -> timeline.epochOf(Position.slot(event.position())) + 1))
                .filter(epoch -> epoch >= version10.earliest() && epoch <= lastStart)
                .distinct()
                .allMatch(start -> replay(events, start).at(slot).equals(found));
        return certain ? Optional.of(found) : Optional.empty();
    }

    /** Whether the last event is a certificate of the staker's that did more than name the pool that was in force. */
    public boolean lastChangesPool() {
        int last = events.size() - 1;
        return events.get(last).applyTo(replay(events.subList(0, last), 0), log);
    }

    private DelegationState replay(List<Event> some, long version10Epoch) {
        DelegationState state = new DelegationState(timeline, version10Epoch, log, atGenesis, startsMidChain);
        some.forEach(event -> event.applyTo(state, log));
        return state;
    }
}
