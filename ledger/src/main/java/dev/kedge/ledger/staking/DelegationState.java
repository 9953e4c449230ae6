package dev.kedge.ledger.staking;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.Registration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows one stake credential's delegation as the ledger does. Besides the staker's own certificates, these end it:
 *
 * <ul>
 *   <li>its pool's retirement, at the start of the epoch named, unless the pool registers again before;
 *   <li>its DRep's retirement, at once;
 *   <li>under protocol version 9, also the retirement of a DRep that it had left for another, which kept listing it;
 *   <li>the hard fork to version 10, if its DRep is not registered then.
 * </ul>
 *
 * The rules are POOLREAP, GOVCERT, DELEG and HARDFORK in cardano-ledger. Events must come in chain order.
 */
public final class DelegationState {
    /**
     * Where it delegates, and why.
     *
     * @param target null if it does not, or if it has a stance instead
     * @param cause the position of the transaction that brought this about; null for genesis and the hard fork
     */
    public record InForce(
            @Nullable Credential target,
            Delegation.Stance stance,
            @Nullable Long cause) {
        public static final InForce NEVER = endedBy(null);

        static InForce endedBy(@Nullable Long cause) {
            return new InForce(null, Delegation.Stance.NONE, cause);
        }
    }

    private record Retirement(long epoch, long cause) {}

    private final Timeline timeline;
    private final long version10Epoch;
    private final Map<Credential, Retirement> retiringPools = new HashMap<>();
    private final Map<Credential, Boolean> drepRegistered = new HashMap<>();
    /** On an index that starts mid-chain, a DRep may have registered before. */
    private final boolean registeredUnlessSeen;

    /** The DReps whose retirement ends the delegation. */
    private final Set<Credential> listedBy = new HashSet<>();

    private final Delegation.Log log;
    private InForce inForce;
    private boolean version9;

    /** @param version10Epoch the first epoch of protocol version 10 or later */
    public DelegationState(
            Timeline timeline, long version10Epoch, Delegation.Log log, InForce atGenesis, boolean startsMidChain) {
        registeredUnlessSeen = startsMidChain;
        this.timeline = timeline;
        this.version10Epoch = version10Epoch;
        this.log = log;
        version9 = log == Delegation.Log.DREP && version10Epoch > 0;
        inForce = atGenesis;
        listWithTarget();
    }

    /** Whether a pool is registered in an epoch, given its last certificate. It leaves at the start of the epoch that a retirement names. */
    public static boolean isPoolRegistered(boolean retires, long retirementEpoch, long epoch) {
        return !retires || retirementEpoch > epoch;
    }

    /** The delegation at this slot, provided that no event lies between the last one and it. */
    public InForce at(long slot) {
        long epoch = timeline.epochOf(slot);
        retiringPools.forEach((pool, retirement) -> {
            if (retirement.epoch() <= epoch && pool.equals(inForce.target())) {
                inForce = InForce.endedBy(retirement.cause());
            }
        });
        retiringPools.values().removeIf(retirement -> retirement.epoch() <= epoch);
        if (version9 && epoch >= version10Epoch) {
            version9 = false;
            if (inForce.target() != null && !isRegistered(inForce.target())) {
                inForce = InForce.NEVER;
            }
            listedBy.clear();
            listWithTarget();
        }
        return inForce;
    }

    /** The staker's own certificate. Naming the target that is in force changes nothing, and returns false. */
    public boolean delegate(long slot, long position, @Nullable Credential target, Delegation.Stance stance) {
        Credential before = at(slot).target();
        if (before != null && (!version9 || target == null)) {
            listedBy.remove(before);
        }
        boolean changes = target == null || !target.equals(before);
        if (changes) {
            inForce = new InForce(target, stance, position);
        }
        if (!version9 || (target != null && isRegistered(target))) {
            listWithTarget();
        }
        return changes;
    }

    /** A certificate of a pool or DRep that the staker delegates to at some time. */
    public void register(long slot, long position, Registration registration) {
        at(slot);
        Credential subject = registration.credential();
        if (log == Delegation.Log.POOL) {
            retiringPools.remove(subject);
            if (registration.retires()) {
                retiringPools.put(subject, new Retirement(registration.epoch(), position));
            }
        } else if (!registration.retires()) {
            drepRegistered.put(subject, true);
        } else {
            drepRegistered.put(subject, false);
            if (listedBy.remove(subject) && (inForce.target() != null || inForce.stance() != Delegation.Stance.NONE)) {
                inForce = InForce.endedBy(position);
            }
        }
    }

    private boolean isRegistered(Credential drep) {
        return drepRegistered.getOrDefault(drep, registeredUnlessSeen);
    }

    private void listWithTarget() {
        if (inForce.target() != null) {
            listedBy.add(inForce.target());
        }
    }
}
