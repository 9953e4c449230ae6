package dev.kedge.api.pending;

import static dev.kedge.api.pending.Purse.ADA;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.indexer.support.TestChain;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the model's short runs seldom reach. */
class FatesTest extends WithPurses {
    private static final int K = TestChain.NETWORK.securityParameter();

    @Test
    void oneThatNoBlockTakesIsDroppedAfterKBlocksAndForgottenAfterKMore() {
        Purse.Paid stuck = paid(purses.get(0), 5);
        grow(K - 1);
        Purse.Paid next = paid(stuck.change(), 5);
        assertThat(statusOf(stuck)).isEqualTo("pending");

        grow(1);
        assertThat(fateOf(stuck).get("reason").asText()).contains("No block took it", "may still be valid");
        assertThat(fateOf(next).get("reason").asText()).contains("depends on", stuck.hash());
        grow(K - 1);
        assertThat(statusOf(stuck)).isEqualTo("dropped");
        grow(1);
        assertThat(http.get("/v1/pending/" + stuck.hash()).status()).isEqualTo(404);
    }

    @Test
    void theDeepestForkMakesAConfirmedOnePendingAgain() {
        Purse.Paid payment = paid(purses.get(0), 5);
        addBlock(payment);
        grow(K - 1);
        assertThat(fateOf(payment).get("confirmations").asInt()).isEqualTo(K - 1);

        fork(K);
        assertThat(statusOf(payment)).isEqualTo("pending");
    }

    @Test
    void aDroppedOneCanBeSentAgainOnceItsInputIsBack() {
        Purse.Paid payment = paid(purses.get(0), 5);
        addBlock(purses.get(0).pay(SHOP, 6 * ADA));
        assertThat(fateOf(payment).get("reason").asText())
                .contains(purses.get(0).ref().toString());

        fork(1);
        assertThat(statusOf(payment)).isEqualTo("dropped");
        assertThat(statusOf(accepted(payment))).isEqualTo("pending");
    }

    @Test
    void aDroppedOneThatGetsIntoABlockIsNeverCalledRejectedOrDroppedAgain() {
        Purse.Paid payment = paid(purses.get(0), 5);
        addBlock(purses.get(0).pay(SHOP, 6 * ADA));
        fork(1);
        addBlock(payment);
        assertThat(statusOf(accepted(payment))).isEqualTo("confirmed");

        fork(1);
        assertThat(http.get("/v1/pending/" + payment.hash()).status()).isEqualTo(404);
        assertThat(statusOf(accepted(payment))).isEqualTo("pending");
    }

    private void grow(int blocks) {
        index.append(Stream.generate(chain::add).limit(blocks).toList());
    }
}
