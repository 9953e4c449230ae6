package dev.kedge.ledger.model;

import dev.kedge.cardano.address.Pointer;

/**
 * Whether an account is registered.
 *
 * @param deposit what it paid, and gets back
 * @param pointer the {@link Pointer} that names it
 * @param lateEpoch the last epoch in which its registration changed after the rewards' calculation had started, or -1
 * @param wasRegistered when that calculation started
 */
public record Standing(boolean registered, long deposit, long pointer, int lateEpoch, boolean wasRegistered) {
    public static final Standing NEVER_REGISTERED = new Standing(false, 0, Pointer.NONE, -1, false);

    public Standing registering(long paid, long place) {
        return new Standing(true, paid, place, lateEpoch, wasRegistered);
    }

    public Standing deregistering() {
        return new Standing(false, 0, Pointer.NONE, lateEpoch, wasRegistered);
    }

    /** Keeps what the calculation of this epoch saw, before a change that comes too late for it. */
    public Standing seenByRewardsOf(long epoch) {
        return new Standing(registered, deposit, pointer, Math.toIntExact(epoch), isRegisteredForRewardsOf(epoch));
    }

    public boolean isRegisteredForRewardsOf(long epoch) {
        return lateEpoch == epoch ? wasRegistered : registered;
    }
}
