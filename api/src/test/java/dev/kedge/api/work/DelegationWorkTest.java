package dev.kedge.api.work;

import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.reward;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.Http;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.store.TestDatabase;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Bounds an account's work as {@link WorkTest} does, at protocol version 9, where many certificates bear on each delegation. */
@ResourceLock(TestDatabase.QUIET_SERVER)
class DelegationWorkTest {
    private static final int ROUNDS = 32;
    private static final int ROUNDS_TO_AN_EPOCH = 4;
    private static final int FICKLE_POOL = 1;
    private static final Credential DREP = key(21);
    private static final int LOYAL = 2;
    private static final int REPEATS_ITS_DREP = 3;

    @Test
    void anAccountPassesNoCancelledRetirementsRepeatedDelegationsOrProposals() throws Exception {
        try (MeteredIndex small = index(ROUNDS);
                MeteredIndex large = index(10 * ROUNDS)) {
            for (String path : List.of("/v1/accounts/", "/api/v0/accounts/")) {
                for (int staker : List.of(LOYAL, REPEATS_ITS_DREP)) {
                    Case request = Case.after(path, unused -> http -> {
                        Http.Answer answer = http.get(path + reward(staker));
                        assertThat(answer.ok().toString()).contains("\"pool1", "\"drep1");
                        return answer;
                    });
                    Work before = small.measure(request).work();
                    Work after = large.measure(request).work();
                    assertThat(after.grewFrom(before))
                            .as("whether the work grew, %s%d: %s and then %s", path, staker, before, after)
                            .isFalse();
                }
            }
        }
    }

    private static MeteredIndex index(int rounds) {
        LedgerChain chain = new LedgerChain(files ->
                files.withObject("/shelley/protocolParams/protocolVersion").put("major", 9));
        ProtocolParameters.Governance deposits = chain.state().parameters().governance();
        chain.add(
                FICKLE_POOL,
                chain.registerPool(FICKLE_POOL, LOYAL, 1),
                chain.stake(LOYAL, LedgerChain.ADA, FICKLE_POOL),
                chain.stake(REPEATS_ITS_DREP, LedgerChain.ADA, FICKLE_POOL),
                chain.tx(
                        deposits.drepDeposit().longValueExact(),
                        tx -> tx.certificate(Certificates.drepRegisters(DREP))
                                .certificate(Certificates.toDrep(key(LOYAL), DREP))));
        for (int round = 1; round <= rounds; round++) {
            chain.addAt(
                    round * LedgerChain.EPOCH_LENGTH / ROUNDS_TO_AN_EPOCH,
                    FICKLE_POOL,
                    chain.registerPool(FICKLE_POOL, LOYAL, 1),
                    chain.retirePool(FICKLE_POOL, round / ROUNDS_TO_AN_EPOCH + 2),
                    chain.tx(
                            0,
                            tx -> tx.certificate(Certificates.toDrep(key(REPEATS_ITS_DREP), DREP))
                                    .item(20, Certificates.proposal(key(9), BusyChain.ORACLE))));
        }
        return new MeteredIndex(chain.genesis, chain.blocks(), List.of());
    }
}
