package dev.kedge.ledger.staking;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.tx.Delegation;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class DelegationHistoryTest {
    private static final int EPOCH = 100;
    private static final Timeline TIMELINE = new Timeline(Instant.EPOCH, 1_000, EPOCH, 0, 1_000, EPOCH);
    private static final Credential TARGET = Credential.key(new byte[Credential.HASH_SIZE]);
    private static final Delegation.Log POOL = Delegation.Log.POOL;

    @Test
    void aPoolsRetirementEndsTheDelegationInTheEpochNamed() {
        DelegationHistory history = history(POOL, delegation(1), ofTarget(2, true, 3));
        assertThat(targetAt(history, 3 * EPOCH - 1)).isEqualTo(TARGET);
        assertThat(targetAt(history, 3 * EPOCH)).isNull();
        assertThat(targetAt(history(POOL, delegation(1), ofTarget(2, true, 3), ofTarget(3, false, 0)), 3 * EPOCH))
                .isEqualTo(TARGET);
    }

    @Test
    void namingTheSamePoolAgainChangesItOnlyOnceItHasRetired() {
        assertThat(history(POOL, delegation(1), ofTarget(2, true, 1), delegation(EPOCH - 1))
                        .lastChangesPool())
                .isFalse();
        assertThat(history(POOL, delegation(1), ofTarget(2, true, 1), delegation(EPOCH))
                        .lastChangesPool())
                .isTrue();
    }

    @Test
    void aDelegationToAnUnregisteredDrepIsUnknownWhileVersion10MayOrMayNotHaveStarted() {
        DelegationHistory history = history(Delegation.Log.DREP, delegation(1));
        Version10 version10 = new Version10(2, 4);
        assertThat(history.at(2 * EPOCH - 1, version10).orElseThrow().target()).isEqualTo(TARGET);
        assertThat(history.at(2 * EPOCH, version10)).isEmpty();
        assertThat(history.at(4 * EPOCH, version10)).contains(DelegationState.InForce.NEVER);
    }

    @Test
    void version10StartsNoSoonerThanTwoEpochsAfterAPoolsFirstYes() {
        Version10 open = new Version10(1, 9);
        assertThat(open.afterFirstYes(Optional.of(3L))).isEqualTo(new Version10(5, 9));
        assertThat(open.afterFirstYes(Optional.empty())).isEqualTo(new Version10(9, 9));
    }

    private static @Nullable Credential targetAt(DelegationHistory history, long slot) {
        return history.at(slot, Version10.FROM_THE_START).orElseThrow().target();
    }

    private static DelegationHistory history(Delegation.Log log, DelegationHistory.Event... events) {
        return new DelegationHistory(TIMELINE, log, DelegationState.InForce.NEVER, false, List.of(events));
    }

    private static DelegationHistory.Event delegation(long slot) {
        return new DelegationHistory.Event(Position.firstOf(slot), 0, TARGET, Delegation.Stance.NONE, null, 0);
    }

    private static DelegationHistory.Event ofTarget(long slot, boolean retires, long epoch) {
        return new DelegationHistory.Event(Position.firstOf(slot), 0, TARGET, Delegation.Stance.NONE, retires, epoch);
    }
}
