package dev.kedge.api.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.api.support.TestLedger;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.node.IdleSessions;
import dev.kedge.node.LocalNode;
import dev.kedge.node.NodeAddress;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Phaser;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The simulated node hangs up on a message out of turn, so a connection that is kept in a wrong state shows in the count. */
class IdleSessionsTest {
    private static final int MOST_KEPT = 3;
    private static final Credential STAKER = TestChain.key(1);
    private static final LocalNode.Rewards SEVEN = new LocalNode.Rewards.Known(BigInteger.valueOf(7));
    private static final LocalNode.Verdict ACCEPTED = new LocalNode.Verdict.Accepted();
    private static final List<byte[]> FEE_TOO_SMALL = List.of(TestChain.hex("8201820083050903"));

    private final TestChain chain = new TestChain();
    private final TestLedger node = new TestLedger();
    private final IdleSessions idle = new IdleSessions(MOST_KEPT);
    private final byte[] tx = chain.tx().build().whole();
    private final Point tip = node.add(chain.add(), NumberedParameters.conway(), Map.of(STAKER, 7L))
            .header()
            .point();

    @AfterEach
    void close() throws IOException {
        idle.close();
        node.close();
    }

    @Test
    void callsOfEveryKindAndOutcomeShareOneConnection() throws InterruptedException {
        for (int round = 0; round < 3; round++) {
            assertThat(asked().parameters().maxTxSize()).isEqualTo(103);
            assertThat(asked().rewards(STAKER, new Point(5, Hash.of(tx))))
                    .isEqualTo(new LocalNode.Rewards.NotOnChain());
            assertThat(asked().rewards(STAKER, tip)).isEqualTo(SEVEN);
            node.verdict = List::of;
            assertThat(asked().submit(tx)).isEqualTo(ACCEPTED);
            node.verdict = () -> FEE_TOO_SMALL;
            assertThat(asked().submit(tx)).isInstanceOf(LocalNode.Verdict.Rejected.class);
        }
        assertThat(node.relay.script().connections()).isOne();
    }

    @Test
    void aKeptConnectionSeesTheNewTip() throws InterruptedException {
        assertThat(asked().parameters().governance()).isNotNull();
        node.add(chain.add(), NumberedParameters.firstItems(22), Map.of());
        assertThat(asked().parameters().governance()).isNull();
    }

    @Test
    void noMoreThanItsBoundAreKept() throws Exception {
        submitAtOnce(MOST_KEPT + 2);
        submitAtOnce(MOST_KEPT + 2);
        assertThat(node.relay.script().connections()).isEqualTo(MOST_KEPT + 2 + 2);
    }

    @Test
    void afterARestartEachCallIsAnsweredAndATransactionIsSentOnce() throws Exception {
        submitAtOnce(MOST_KEPT);
        node.relay.close();
        assertThatThrownBy(() -> asked().parameters()).hasMessageContaining("cannot be reached");
        node.start();
        assertThat(asked().rewards(STAKER, tip)).isEqualTo(SEVEN);

        node.relay.hangUp();
        node.submitted.clear();
        node.verdict = () -> FEE_TOO_SMALL;
        assertThat(asked().submit(tx)).isInstanceOf(LocalNode.Verdict.Rejected.class);
        assertThat(node.submitted).hasSize(1);
    }

    @Test
    void aKeptConnectionThatDropsWithTheTransactionLeavesTheOutcomeOpen() throws InterruptedException {
        asked().parameters();
        node.verdict = () -> {
            node.verdict = () -> FEE_TOO_SMALL;
            throw new CborException("the link drops");
        };
        assertThat(asked().submit(tx)).isInstanceOf(LocalNode.Verdict.Unknown.class);
    }

    @Test
    void aLateVerdictIsNeverTheNextCallers() throws InterruptedException {
        Thread caller = Thread.currentThread();
        CompletableFuture<List<byte[]>> late = new CompletableFuture<>();
        node.verdict = () -> {
            caller.interrupt();
            return late.join();
        };
        assertThat(asked().submit(tx)).isInstanceOf(LocalNode.Verdict.Unknown.class);
        assertThat(Thread.interrupted()).isTrue();
        node.verdict = () -> FEE_TOO_SMALL;
        late.complete(List.of());
        assertThat(asked().submit(tx)).isInstanceOf(LocalNode.Verdict.Rejected.class);
    }

    /** The node answers none until it has them all. */
    private void submitAtOnce(int count) throws Exception {
        Phaser together = new Phaser(count);
        node.verdict = () -> {
            together.arriveAndAwaitAdvance();
            return List.of();
        };
        ExecutorService callers = Executors.newFixedThreadPool(count);
        try {
            Callable<LocalNode.Verdict> call = () -> asked().submit(tx);
            for (Future<LocalNode.Verdict> verdict : callers.invokeAll(Collections.nCopies(count, call))) {
                assertThat(verdict.get()).isEqualTo(ACCEPTED);
            }
        } finally {
            callers.shutdown();
        }
    }

    private LocalNode asked() {
        return new LocalNode(new NodeAddress.Local(node.socket), TestChain.NETWORK, WithANode.AMPLE, idle);
    }
}
