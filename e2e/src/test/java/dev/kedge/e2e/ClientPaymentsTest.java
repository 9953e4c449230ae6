package dev.kedge.e2e;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.api.support.Payer;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.client.DroppedException;
import dev.kedge.client.KedgeClient;
import dev.kedge.client.PendingStatus;
import dev.kedge.client.RejectedException;
import dev.kedge.client.Utxo;
import dev.kedge.e2e.support.RestartedServer;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The Java client sees a payment through forks and a restart. */
class ClientPaymentsTest {
    private static final long FEE = 300_000;
    private static final long PAID = TestChain.FUND - FEE;

    private final TestChain chain = new TestChain();
    private final Payer payer = new Payer(1);
    private final ForgedTx funds = chain.tx().pay(payer.address, TestChain.FUND).build();
    private final TestIndex index = TestIndex.of(chain).append(chain.add(funds));
    private final RestartedServer server = new RestartedServer();
    private final KedgeClient kedge = KedgeClient.at(server.base()).withRetries(0);
    private final ForgedTx payment = paying(1);

    @BeforeEach
    void start() {
        index.execute(
                "UPDATE sync_state SET reported_at = now() + interval '1 hour', heard_at = now() + interval '1 hour'");
        server.start(index);
    }

    @AfterEach
    void stop() {
        try (index) {
            server.close();
        }
    }

    @Test
    void itWaitsForTheConfirmationsOfTheBlockThatLasts() throws Exception {
        CompletableFuture<PendingStatus> waiting = sendAndWait();
        String payee = TestChain.enterprise(1).toString();
        assertThat(kedge.pending(payee).items())
                .singleElement()
                .satisfies(item -> assertThat(item.change().lovelace()).isEqualTo(PAID));
        assertThat(kedge.balanceOf(payee).pending().get().lovelace()).isEqualTo(PAID);
        assertThat(kedge.utxos().address(payee).pending().stream())
                .singleElement()
                .matches(Utxo::pending)
                .matches(utxo -> utxo.block() == null);
        assertThatThrownBy(() -> kedge.submitAndWait(paying(2).whole(), 0)).isInstanceOf(RejectedException.class);

        index.append(List.of(chain.add(payment), chain.add()));
        server.close();
        index.switchTo(chain.undo(2), List.of(chain.add(), chain.add(), chain.add(payment)));
        Hash lasting = chain.tip().header().hash();
        server.start(index);
        index.append(List.of(chain.add(), chain.add()));

        PendingStatus confirmed = waiting.get(2, TimeUnit.MINUTES);
        assertThat(confirmed.block().hash()).isEqualTo(lasting.hex());
        assertThat(confirmed.confirmations()).isEqualTo(2);
    }

    @Test
    void itSaysWhyAPaymentWasDropped() {
        CompletableFuture<PendingStatus> waiting = sendAndWait();
        index.append(chain.add(paying(2)));

        assertThatThrownBy(() -> waiting.get(2, TimeUnit.MINUTES))
                .cause()
                .isInstanceOf(DroppedException.class)
                .hasMessageContainingAll(payment.hash().hex(), "lost its input " + funds.output(0));
    }

    /** A node does not refuse a peer's transaction whose script fails. It marks it as failed, and takes the collateral. */
    @Test
    void aPaymentWhoseScriptHasFailedIsNoSuccess() {
        ForgedTx failed = chain.tx()
                .collateral(funds.output(0))
                .pay(TestChain.enterprise(1), 5)
                .failed()
                .build();
        index.append(chain.add(failed));

        assertThat(kedge.pendingStatus(failed.hash().hex()).orElseThrow().valid())
                .isFalse();
        assertThatThrownBy(() -> kedge.submitAndWait(failed.whole(), 0))
                .isInstanceOf(DroppedException.class)
                .hasMessageContaining("took its collateral");
    }

    private CompletableFuture<PendingStatus> sendAndWait() {
        CompletableFuture<PendingStatus> waiting = CompletableFuture.supplyAsync(
                () -> kedge.submitAndWait(payment.whole(), 2), task -> new Thread(task).start());
        eventually(() -> kedge.pendingStatus(payment.hash().hex()).isPresent());
        return waiting;
    }

    private ForgedTx paying(int payee) {
        return payer.sign(new TxBuilder().spend(funds.output(0)).fee(FEE).pay(TestChain.enterprise(payee), PAID));
    }
}
