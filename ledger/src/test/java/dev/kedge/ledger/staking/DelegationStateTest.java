package dev.kedge.ledger.staking;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.tx.Delegation;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DelegationStateTest {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDrepThatWasNeverSeenToRegisterOutlivesTheHardForkOnlyOnAPartialIndex(boolean partial) {
        Credential drep = Credential.key(new byte[28]);
        DelegationState state = new DelegationState(
                PublicNetwork.PREVIEW.genesis().network().timeline(),
                PublicNetwork.PREVIEW.version10Epoch(),
                Delegation.Log.DREP,
                DelegationState.InForce.NEVER,
                partial);
        state.delegate(1, 1, drep, Delegation.Stance.NONE);
        assertThat(state.at(1_000 * 86_400L).target()).isEqualTo(partial ? drep : null);
    }
}
